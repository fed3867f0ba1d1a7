package dev.freshet.connectors.sync;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.plugin.SourceTypes;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A configured source.
 *
 * @param pollInterval between scans
 * @param listInterval between full scans, which find deletions and changed readers
 */
public record SourceDefinition(
        SourceKey key,
        String type,
        SourceType.Configured source,
        Optional<Readers> fixedReaders,
        Duration pollInterval,
        Duration listInterval) {

    public static List<SourceDefinition> readAll(
            Section sources, SourceTypes types, Path dataFolder, Extractor extractor) {
        List<SourceDefinition> definitions = new ArrayList<>();
        for (String name : sources.keys()) {
            if (name.equals(SourceKey.PUSH)) {
                throw sources.invalid(name, "is the name of the source that takes HTTP pushes; choose another");
            }
            try {
                definitions.add(read(name, sources.section(name), types, dataFolder, extractor));
            } catch (InvalidInputException e) {
                throw sources.invalid(name, "is not valid: " + e.getMessage());
            } catch (LinkageError e) {
                throw sources.invalid(
                        name, "is of a type whose plug-in lacks a library, or was built for another version: " + e);
            }
        }
        return definitions;
    }

    /** For a type that is on the class path. */
    public static SourceDefinition read(String name, Section settings, Path dataFolder, Extractor extractor) {
        return read(name, settings, SourceTypes.builtIn(), dataFolder, extractor);
    }

    private static SourceDefinition read(
            String name, Section settings, SourceTypes types, Path dataFolder, Extractor extractor) {
        SourceType kind = types.chosenBy(settings);
        SourceKey key = new SourceKey(settings.text("workspace").orElse(SourceKey.DEFAULT_WORKSPACE), name);
        Optional<Readers> readers = settings.list("readers").map(Readers::anyOf);
        if (readers.isEmpty() && settings.keys().contains("readers")) {
            // Taking it as absent would open the source to everyone, perhaps because of an empty variable.
            throw settings.invalid("readers", "is empty; write [everyone], some readers, or [] for nobody");
        }
        Duration shortest = Duration.ofMillis(100);
        return new SourceDefinition(
                key,
                kind.name(),
                kind.configure(settings, new SourceContext(key, readers, dataFolder, extractor)),
                readers,
                settings.duration("poll-interval", shortest).orElse(kind.defaultPollInterval()),
                settings.duration("list-interval", shortest).orElse(kind.defaultListInterval()));
    }
}
