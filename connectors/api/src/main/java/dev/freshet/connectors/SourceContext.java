package dev.freshet.connectors;

import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What the runtime gives a source.
 *
 * @param fixedReaders the {@code readers} setting. When present, it must be every item's readers.
 * @param dataFolder Freshet's own folder, which no source may index
 */
public record SourceContext(SourceKey key, Optional<Readers> fixedReaders, Path dataFolder, Extractor extractor) {
    /** The reader that stands for one of this source's groups. Its name has the source's in it, so no two collide. */
    public String group(String name) {
        return Readers.group(key.name() + "/" + name);
    }

    /** A place for caches, which may not exist yet and may be lost at any time. */
    public Path cacheFolder() {
        return dataFolder.resolve("sources").resolve(key.workspace()).resolve(key.name());
    }
}
