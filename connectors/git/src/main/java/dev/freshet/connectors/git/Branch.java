package dev.freshet.connectors.git;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.select.FileNames;
import dev.freshet.connectors.select.FileSelection;
import dev.freshet.connectors.select.Selector;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

    private record Blob(String path, ObjectId id) {}

    /** The branch at a new tip, reading again only what this state does not tell. */
    Branch movedTo(ObjectId newTip, String name, GitContents contents, ObjectReader objects) throws IOException {
        if (newTip.equals(tip)) {
            return this;
        }
        Map<String, Blob> blobs = new HashMap<>();
        Map<String, ObjectId> folders = new HashMap<>();
        Map<String, String> reasons = new HashMap<>();
        try (RevWalk commits = new RevWalk(objects);
                TreeWalk walk = new TreeWalk(objects)) {
            RevTree tree = commits.parseCommit(newTip).getTree();
            folders.put("", tree);
            Selector selector = contents.selection().in(path -> readIgnoreFile(objects, folders, path));
            walk.addTree(tree);
            while (walk.next()) {
                String path = walk.getPathString();
                String id = idOf(walk, tree);
                Optional<String> reason =
                        selector.reasonToSkip(path, walk.isSubtree()).or(() -> reasonToSkip(walk.getFileMode()));
                if (reason.isPresent()) {
                    reasons.put(walk.isSubtree() ? id + "/" : id, reason.get());
                } else if (walk.isSubtree()) {
                    folders.put(path + "/", walk.getObjectId(0));
                    walk.enterSubtree();
                } else {
                    blobs.put(id, new Blob(path, walk.getObjectId(0)));
                }
            }
        }
        return new Branch(
                newTip,
                filesOf(blobs, newTip, name, objects),
                reasons,
                History.latest(objects, newTip, contents.maxCommits()));
    }

    /** JGit reads a path that is not UTF-8 as Latin-1. That is its id, unless another file has that name in UTF-8. */
    private static String idOf(TreeWalk walk, RevTree tree) throws IOException {
        if (FileNames.isUtf8(walk.getRawPath())) {
            return walk.getPathString();
        }
        try (TreeWalk twin = TreeWalk.forPath(walk.getObjectReader(), walk.getPathString(), tree)) {
            return twin == null ? walk.getPathString() : FileNames.idOf(walk.getRawPath());
        }
    }

    private Map<String, GitItemId.File> filesOf(
            Map<String, Blob> blobs, ObjectId newTip, String name, ObjectReader objects) throws IOException {
        Set<String> paths = blobs.values().stream().map(Blob::path).collect(Collectors.toSet());
        Map<String, History.LastChange> changes = History.lastChanges(objects, newTip, paths, this);
        Map<String, GitItemId.File> found = new HashMap<>();
        for (Map.Entry<String, Blob> entry : blobs.entrySet()) {
            String path = entry.getValue().path();
            ObjectId blob = entry.getValue().id();
            GitItemId.File old = files.get(entry.getKey());
            long size = old != null && old.blob().equals(blob)
                    ? old.size()
                    : objects.getObjectSize(blob, Constants.OBJ_BLOB);
            found.put(entry.getKey(), new GitItemId.File(name, path, blob, size, requireNonNull(changes.get(path))));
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

    private static byte[] readIgnoreFile(ObjectReader objects, Map<String, ObjectId> folders, String path)
            throws IOException {
        int name = path.lastIndexOf('/') + 1;
        ObjectId folder = requireNonNull(folders.get(path.substring(0, name)));
        try (TreeWalk file = TreeWalk.forPath(objects, path.substring(name), folder)) {
            if (file == null || (file.getRawMode(0) & FileMode.TYPE_MASK) != FileMode.TYPE_FILE) {
                return new byte[0];
            }
            try (InputStream in = objects.open(file.getObjectId(0)).openStream()) {
                return FileNames.readableRules(in.readNBytes(Selector.IGNORE_FILE_BYTES));
            }
        }
    }
}
