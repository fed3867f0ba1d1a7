package dev.freshet.connectors.folder;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;

/**
 * What the file system says of a file. An unchanged stamp spares reading the file again within one run. The change time
 * is part of it because, unlike the modification time, no program can set it back.
 */
record FileStamp(long size, Instant modified, Instant changed) {
    static final boolean UNIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

    /** Longer than the coarsest clock of a file system, within which a second write leaves the same stamp. */
    private static final Duration CLOCK_GRAIN = Duration.ofSeconds(3);

    static FileStamp of(Path file) throws IOException {
        BasicFileAttributes attributes =
                Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        FileTime changed = UNIX
                ? (FileTime) Files.getAttribute(file, "unix:ctime", LinkOption.NOFOLLOW_LINKS)
                : attributes.lastModifiedTime();
        return new FileStamp(attributes.size(), attributes.lastModifiedTime().toInstant(), changed.toInstant());
    }

    boolean isSettled() {
        return changed.plus(CLOCK_GRAIN).isBefore(Instant.now());
    }
}
