package dev.freshet.connectors.folder;

import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceUnavailableException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;

/** The files under a root that are Freshet's to read. An id is a file's path from the root, with slashes. */
final class Folder {
    private final Path root;
    private final Path dataFolder;
    private final Extractor extractor;

    Folder(Path root, SourceContext context) {
        this.root = root;
        this.dataFolder = context.dataFolder();
        this.extractor = context.extractor();
    }

    /** The root may itself be a link, and may be pointed elsewhere at any time. */
    Path realRoot() throws SourceUnavailableException {
        try {
            Path real = root.toRealPath();
            if (Files.isDirectory(real) && Files.isReadable(real)) {
                return real;
            }
            throw new SourceUnavailableException(root + " is not a folder that can be read");
        } catch (SourceUnavailableException e) {
            throw e;
        } catch (IOException e) {
            throw new SourceUnavailableException("The folder " + root + " is missing. Nothing was deleted");
        }
    }

    static String idOf(Path realRoot, Path file) {
        return realRoot.relativize(file).toString().replace(File.separatorChar, '/');
    }

    /** Another instance's data folder holds a token and topics just as ours does. */
    boolean entersFolder(Path folder) {
        return !folder.endsWith(".git") && !folder.equals(dataFolder) && !Files.exists(folder.resolve("freshet.lock"));
    }

    boolean takesFile(String id) {
        return extractor.accepts(id);
    }

    /** The file that an id stands for, if a scan would come to it. Links are never followed. */
    Optional<Path> resolve(Path realRoot, String id) throws IOException {
        Path file = realRoot.resolve(id).normalize();
        if (!file.startsWith(realRoot) || !idOf(realRoot, file).equals(id) || !takesFile(id)) {
            return Optional.empty();
        }
        Path step = realRoot;
        for (Path name : realRoot.relativize(file)) {
            step = step.resolve(name);
            BasicFileAttributes attributes;
            try {
                attributes = Files.readAttributes(step, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
            if (step.equals(file) ? !attributes.isRegularFile() : !attributes.isDirectory() || !entersFolder(step)) {
                return Optional.empty();
            }
        }
        return Optional.of(file);
    }
}
