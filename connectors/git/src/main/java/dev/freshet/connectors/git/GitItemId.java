package dev.freshet.connectors.git;

import java.util.List;
import org.eclipse.jgit.lib.ObjectId;

/** What an id stands for. Two that are equal give the same item. */
sealed interface GitItemId {
    record File(String branch, String path, ObjectId blob, long size, History.LastChange lastChange)
            implements GitItemId {}

    /** @param branches those that have it among their latest commits */
    record Commit(ObjectId id, List<String> branches) implements GitItemId {}

    record Skipped(String reason) implements GitItemId {}

    record MissingBranch(String name) implements GitItemId {}
}
