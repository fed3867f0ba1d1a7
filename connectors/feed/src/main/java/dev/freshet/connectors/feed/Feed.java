package dev.freshet.connectors.feed;

import dev.freshet.connectors.remote.Pager;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A place with a change feed of its own, such as a drive. It may be polled while it is being listed. */
public interface Feed {
    /** The size of page that a listing asks for while all goes well. */
    int PAGE_SIZE = 1000;

    /** @param next the cursor of the page that follows, or an empty string at the end */
    record ChangePage(List<SharedFile> files, String next) {}

    /** Never changes while the place exists. */
    String id();

    /** For messages. */
    String name();

    /** Whether the service can push word of its changes, which then include those of readers. */
    default boolean canPush() {
        return true;
    }

    /** The group that stands for those who may read the whole place, if there is one. */
    default Optional<String> container() {
        return Optional.empty();
    }

    /** Where the feed stands now. It is taken before a listing, so that no change falls between the two. */
    String position() throws IOException;

    /** Reads one page of all that the place holds, and puts its files and folders into the tree. */
    ChangePage list(Pager.Slot slot, FolderHierarchy tree) throws IOException;

    /**
     * Names every file that may have changed since a position, also through a folder above it, and updates the tree.
     *
     * @return the new position, or empty if the old one is no longer good and the place must be listed again
     */
    Optional<String> changes(String position, FolderHierarchy tree, Consumer<String> changed) throws IOException;
}
