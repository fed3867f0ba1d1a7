package dev.freshet.app.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.examples.Expander;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** A folder as one compressed file, without its files' owners. */
final class Tarball {
    private Tarball() {}

    /** @param wanted is given each path within the folder */
    static void pack(Path folder, Predicate<String> wanted, Path tarball) throws IOException {
        try (Stream<Path> paths = Files.walk(folder).skip(1);
                TarArchiveOutputStream out =
                        new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(tarball)))) {
            out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Path path : paths.sorted().toList()) {
                String name = folder.relativize(path).toString();
                if (wanted.test(name)) {
                    boolean isFolder = Files.isDirectory(path);
                    byte[] bytes = isFolder ? new byte[0] : Files.readAllBytes(path);
                    TarArchiveEntry entry = new TarArchiveEntry(isFolder ? name + "/" : name);
                    entry.setSize(bytes.length);
                    out.putArchiveEntry(entry);
                    out.write(bytes);
                    out.closeArchiveEntry();
                }
            }
        }
    }

    static void unpack(Path tarball, Path folder) throws IOException {
        try (TarArchiveInputStream in = new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(tarball)))) {
            new Expander().expand(in, folder);
        }
    }
}
