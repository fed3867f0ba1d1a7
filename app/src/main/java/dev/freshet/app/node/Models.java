package dev.freshet.app.node;

import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.models.Embedder;
import dev.freshet.models.Embedders;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The embedding models that this process has open. Generations with the same model share it. Thread-safe. */
final class Models implements AutoCloseable {
    private final GenerationSettings generationSettings;
    private final Map<EmbeddingSpec, Embedder> open = new ConcurrentHashMap<>();

    Models(GenerationSettings generationSettings) {
        this.generationSettings = generationSettings;
    }

    Embedder of(Generation generation) {
        return open.computeIfAbsent(
                generation.getEmbedding(), spec -> Embedders.open(spec, generationSettings.optionsFor(spec)));
    }

    @Override
    public void close() {
        open.values().forEach(Embedder::close);
    }
}
