package dev.freshet.query.runtime;

import dev.freshet.index.SearchIndex;
import dev.freshet.models.Embedder;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Generation;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What only the process that the query service runs in can tell it. */
public interface QueryRuntime {
    /** A generation's index and model, if they are open yet and the index is being kept up to date. */
    Optional<Searchable> open(Generation generation);

    /** The sources in this process's configuration. */
    Set<SourceKey> configuredSources();

    /** False while sources that run in this process know of changes that Kafka has not. */
    boolean areSourcesQuiet();

    /** The embedded broker may then be stopped. */
    boolean isDiskFull();

    /** False until the sources that run in this process have published what their {@code readers} settings take away. */
    default boolean areReadersSettingsApplied() {
        return true;
    }

    /** What an administrator should know, such as that the settings call for a rebuild. */
    List<String> notices();

    record Searchable(Generation generation, SearchIndex index, Embedder embedder) {}
}
