package dev.freshet.connectors.folder;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.select.FileSelection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The configured folder. Its root may itself be a link, and may be pointed elsewhere at any time. */
record Folder(Path root, Path dataFolder, FileSelection selection) {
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

    /** The folder with today's root and today's .gitignore files. */
    FolderWalker open() throws SourceUnavailableException {
        return new FolderWalker(realRoot(), dataFolder, selection);
    }
}
