package dev.freshet.app.data;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.DiskFullException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the data folder's file system, so that new text is refused while there is still room to finish what was
 * accepted. For a disk that something else fills at a stroke, it keeps a little in reserve files. Thread-safe.
 */
public final class DiskSpace implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(DiskSpace.class);

    private static final long MARGIN_BYTES = 256L << 20;
    private static final int RESERVE_FILES = 4;
    private static final int RESERVE_FILE_BYTES = 2 << 20;

    /** No sooner, or whatever is filling the disk would take the reserve too. */
    private static final long RELEASE_BELOW_BYTES = 256 << 10;

    private final Path root;
    private final Path reserveFolder;
    private final long margin;
    private final Loop loop;
    private int reserveFiles;
    private boolean full;

    public DiskSpace(DataFolder data) {
        root = data.root();
        reserveFolder = data.folder("tmp");
        margin = Math.min(MARGIN_BYTES, root.toFile().getTotalSpace() / 16);
        loop = new Loop("disk-space", () -> Duration.ofMillis(isFull() ? 50 : 250)).start();
    }

    /** Looks afresh. Once full, it stays so until there is twice the margin, so that it does not flap. */
    public synchronized boolean isFull() {
        long free = root.toFile().getUsableSpace();
        boolean was = full;
        // A folder that cannot be asked has no size at all.
        full = free < (was ? 2 * margin : margin) && root.toFile().getTotalSpace() > 0;
        try {
            if (full && free < RELEASE_BELOW_BYTES && reserveFiles > 0) {
                Files.deleteIfExists(reserveFile(--reserveFiles));
            } else if (!full && reserveFiles < RESERVE_FILES && free > 2 * margin + RESERVE_FILE_BYTES) {
                Files.write(reserveFile(reserveFiles), new byte[RESERVE_FILE_BYTES]);
                reserveFiles++;
            }
        } catch (IOException e) {
            log.debug("The disk's reserve could not be changed", e);
        }
        if (full != was) {
            log.warn(full ? describe() : "The disk has room again");
        }
        return full;
    }

    private Path reserveFile(int number) {
        return reserveFolder.resolve("reserve-" + number);
    }

    public Optional<String> notice() {
        return isFull() ? Optional.of(describe()) : Optional.empty();
    }

    public void requireRoom() {
        if (isFull()) {
            throw new DiskFullException(describe());
        }
    }

    private String describe() {
        return "The disk is full: %s has too little space. No text is accepted until %d MB are free. Nothing has been lost."
                .formatted(root, ((2 * margin) >> 20) + 1);
    }

    @Override
    public void close() {
        loop.finish();
    }
}
