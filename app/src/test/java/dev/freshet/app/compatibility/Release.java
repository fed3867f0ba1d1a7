package dev.freshet.app.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The folder of what {@link ReleaseRecorder} took from one release. */
record Release(String version) {
    private static final Path ALL = Path.of("src/test/resources/releases").toAbsolutePath();

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.sorted()
                    .map(folder -> new Release(folder.getFileName().toString()))
                    .toList();
        }
    }

    Path file(String name) {
        return ALL.resolve(version).resolve(name);
    }

    Path storedData(Installation.Index index) {
        return file("stored-" + index + ".tar.gz");
    }

    @Override
    public String toString() {
        return version;
    }
}
