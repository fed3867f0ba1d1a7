package dev.freshet.models.hub;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** One model's files. */
public interface ModelFiles {
    /**
     * Blocks while the file is fetched. Empty if the model has none of that name.
     *
     * @throws IOException with a message for the operator
     */
    Optional<Path> find(String file) throws IOException;

    static ModelFiles in(Path folder) {
        return file -> Optional.of(folder.resolve(file)).filter(Files::isRegularFile);
    }
}
