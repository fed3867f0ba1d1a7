package dev.freshet.connectors.git;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.select.FileSelection;
import dev.freshet.connectors.select.Selector;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevTree;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.treewalk.TreeWalk;

/**
 * A branch at one tip. It depends on that tip alone, not on how the branch came to it.
 *
 * @param files by path
 * @param skipped the reasons by path. A folder's ends in a slash.
 */
record Branch(ObjectId tip, Map<String, GitItemId.File> files, Map<String, String> skipped, List<ObjectId> commits) {
    static final Branch NONE = new Branch(ObjectId.zeroId(), Map.of(), Map.of(), List.of());

    /** The branch at a new tip, reading again only what this state does not tell. */
    Branch movedTo(ObjectId newTip, String name, GitContents contents, ObjectReader objects) throws IOException {
        if (newTip.equals(tip)) {
            return this;
        }
        Map<String, ObjectId> blobs = new HashMap<>();
        Map<String, String> reasons = new HashMap<>();
        try (RevWalk commits = new RevWalk(objects);
                TreeWalk walk = new TreeWalk(objects)) {
            RevTree tree = commits.parseCommit(newTip).getTree();
            Selector selector = contents.selection().in(path -> readIgnoreFile(objects, tree, path));
            walk.addTree(tree);
            while (walk.next()) {
                String path = walk.getPathString();
                Optional<String> reason =
                        selector.reasonToSkip(path, walk.isSubtree()).or(() -> reasonToSkip(walk.getFileMode()));
                if (reason.isPresent()) {
                    reasons.put(walk.isSubtree() ? path + "/" : path, reason.get());
                } else if (walk.isSubtree()) {
                    walk.enterSubtree();
                } else {
                    blobs.put(path, walk.getObjectId(0));
                }
            }
        }
        return new Branch(
                newTip,
                filesOf(blobs, newTip, name, objects),
                reasons,
                History.latest(objects, newTip, contents.maxCommits()));
    }

    private Map<String, GitItemId.File> filesOf(
            Map<String, ObjectId> blobs, ObjectId newTip, String name, ObjectReader objects) throws IOException {
        Map<String, History.LastChange> changes = History.lastChanges(objects, newTip, blobs.keySet(), this);
        Map<String, GitItemId.File> found = new HashMap<>();
        for (Map.Entry<String, ObjectId> entry : blobs.entrySet()) {
            String path = entry.getKey();
            ObjectId blob = entry.getValue();
            GitItemId.File old = files.get(path);
            long size = old != null && old.blob().equals(blob)
                    ? old.size()
                    : objects.getObjectSize(blob, Constants.OBJ_BLOB);
            found.put(path, new GitItemId.File(name, path, blob, size, requireNonNull(changes.get(path))));
        }
        return found;
    }

    private static Optional<String> reasonToSkip(FileMode mode) {
        return switch (mode.getBits() & FileMode.TYPE_MASK) {
            case FileMode.TYPE_FILE, FileMode.TYPE_TREE -> Optional.empty();
            case FileMode.TYPE_SYMLINK -> Optional.of(FileSelection.LINK);
            default -> Optional.of("A submodule; add it as a source of its own");
        };
    }

    private static byte[] readIgnoreFile(ObjectReader objects, RevTree tree, String path) throws IOException {
        try (TreeWalk file = TreeWalk.forPath(objects, path, tree)) {
            if (file == null || (file.getRawMode(0) & FileMode.TYPE_MASK) != FileMode.TYPE_FILE) {
                return new byte[0];
            }
            try (InputStream in = objects.open(file.getObjectId(0)).openStream()) {
                return in.readNBytes(Selector.IGNORE_FILE_BYTES);
            }
        }
    }
}
