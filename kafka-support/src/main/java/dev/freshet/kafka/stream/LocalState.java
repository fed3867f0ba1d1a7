package dev.freshet.kafka.stream;

import dev.freshet.kafka.cluster.Bookmarks;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Bookmark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/**
 * A stage's state on this process's disk. It is a reader of its changelog like any other, so it has a bookmark that
 * says when it was last known to be current.
 */
final class LocalState {
    /** Kafka Streams keeps the folder of a task that has moved away for about this long. */
    private static final Duration LEFT_BEHIND = Duration.ofMinutes(20);

    private final Path folder;
    private final Path bookmarkFile;

    LocalState(Stage stage, Path stateFolder) {
        folder = stateFolder.resolve(stage.group());
        bookmarkFile = stateFolder.resolve(stage.group() + ".bookmark");
    }

    void deleteUnlessTrusted(Bookmarks bookmarks) {
        try {
            if (!Files.exists(bookmarkFile)
                    || Codec.decodeAny(Files.readAllBytes(bookmarkFile))
                            .filter(last ->
                                    last instanceof Bookmark bookmark && bookmarks.isTrusted(bookmark, Instant.now()))
                            .isEmpty()) {
                delete();
                markCurrent(bookmarks);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void markCurrent(Bookmarks bookmarks) {
        Duration allowance = Collections.min(
                List.of(LEFT_BEHIND, bookmarks.tombstoneRetention().dividedBy(100)));
        try {
            // Through a second file, so that a kill or a full disk leaves the older mark.
            Path draft = Files.write(
                    bookmarkFile.resolveSibling(bookmarkFile.getFileName() + ".new"),
                    Codec.BOOKMARK.encode(bookmarks.at(0, Instant.now().minus(allowance))));
            Files.move(draft, bookmarkFile, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void delete() {
        try {
            FileSystemUtils.deleteRecursively(folder);
            Files.deleteIfExists(bookmarkFile);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
