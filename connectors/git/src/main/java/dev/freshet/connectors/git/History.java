package dev.freshet.connectors.git;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.treewalk.EmptyTreeIterator;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.treewalk.filter.TreeFilter;

/** Questions about commits. A merge counts as changing what it brought to its first parent. */
final class History {
    /** The commit that last changed a file on a branch. */
    record LastChange(ObjectId commit, Instant time) {}

    private History() {}

    static List<ObjectId> latest(ObjectReader objects, ObjectId tip, int limit) throws IOException {
        List<ObjectId> commits = new ArrayList<>();
        try (RevWalk walk = new RevWalk(objects)) {
            walk.setRetainBody(false);
            walk.markStart(walk.parseCommit(tip));
            for (RevCommit commit = walk.next(); commit != null && commits.size() < limit; commit = walk.next()) {
                commits.add(commit.copy());
            }
        }
        return commits;
    }

    /**
     * Finds the last change of each path in one walk back from the tip.
     *
     * @param earlier a state of the branch, at which the walk can stop if it comes to it
     */
    static Map<String, LastChange> lastChanges(ObjectReader objects, ObjectId tip, Set<String> paths, Branch earlier)
            throws IOException {
        Map<String, LastChange> found = new HashMap<>();
        Set<String> open = new HashSet<>(paths);
        try (RevWalk walk = new RevWalk(objects)) {
            walk.setRetainBody(false);
            RevCommit commit = walk.parseCommit(tip);
            while (!open.isEmpty()) {
                if (commit.equals(earlier.tip())) {
                    earlier.files().values().forEach(file -> {
                        if (open.remove(file.path())) {
                            found.put(file.path(), file.lastChange());
                        }
                    });
                }
                LastChange change = new LastChange(commit.copy(), Instant.ofEpochSecond(commit.getCommitTime()));
                changedPaths(walk, commit).stream().filter(open::remove).forEach(path -> found.put(path, change));
                if (commit.getParentCount() == 0) {
                    break;
                }
                commit = walk.parseCommit(commit.getParent(0));
            }
        }
        return found;
    }

    static List<String> changedPaths(RevWalk walk, RevCommit commit) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The source is stopping");
        }
        List<String> paths = new ArrayList<>();
        try (TreeWalk trees = new TreeWalk(walk.getObjectReader())) {
            if (commit.getParentCount() == 0) {
                trees.addTree(new EmptyTreeIterator());
            } else {
                trees.addTree(walk.parseCommit(commit.getParent(0)).getTree());
            }
            trees.addTree(commit.getTree());
            trees.setRecursive(true);
            trees.setFilter(TreeFilter.ANY_DIFF);
            while (trees.next()) {
                paths.add(trees.getPathString());
            }
        }
        return paths;
    }
}
