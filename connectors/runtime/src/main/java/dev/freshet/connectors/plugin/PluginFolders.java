package dev.freshet.connectors.plugin;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Says which jars are plug-ins. They run with all of Freshet's rights, so the working folder is never searched. */
final class PluginFolders {
    private static final String PLUGINS = "plugins";

    private PluginFolders() {}

    /** @param home the unpacked archive that this process was started from */
    static List<Path> jars(Section root, Optional<Path> home) {
        Optional<Path> named = root.path(PLUGINS);
        if (named.isPresent() && !Files.isDirectory(named.get())) {
            throw root.invalid(PLUGINS, "is " + named.get() + ", which is not a folder");
        }
        try {
            if (named.isPresent()) {
                return jarsIn(named.get());
            }
            Set<Path> jars = new LinkedHashSet<>();
            if (home.isPresent()) {
                jars.addAll(jarsIn(home.get().resolve(PLUGINS)));
            }
            if (root.file().isPresent()) {
                Path file = root.file().get();
                Path folder = file.resolveSibling(PLUGINS);
                if (jars.addAll(jarsIn(folder)) && !isAsTrusted(folder, file)) {
                    throw root.invalid(
                            PLUGINS,
                            "must be set, since " + folder
                                    + " holds jars but anyone may write to it, or its owner is not the configuration file's");
                }
            }
            return List.copyOf(jars);
        } catch (IOException | UncheckedIOException e) {
            throw new ConfigException("A folder of plug-ins cannot be read: " + e);
        }
    }

    private static List<Path> jarsIn(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder.toRealPath())) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.jar"))
                    .sorted()
                    .toList();
        }
    }

    /** Beside a file in a shared place such as /tmp, anyone could have made the folder. */
    private static boolean isAsTrusted(Path folder, Path file) throws IOException {
        boolean open = folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                && Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_WRITE);
        return !open && Files.getOwner(folder).equals(Files.getOwner(file));
    }
}
