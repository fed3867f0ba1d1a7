package dev.freshet.connectors.folder;

import java.io.IOException;
import java.nio.file.Path;

/** What is found in a folder. An id is a path from the root, with slashes. A folder's ends in one. */
sealed interface FolderEntry {
    /** A folder to walk. */
    record Entered(Path folder) implements FolderEntry {}

    record Chosen(String id, Path file) implements FolderEntry {}

    record Skipped(String id, String reason) implements FolderEntry {}

    record Failed(String id, IOException error) implements FolderEntry {}
}
