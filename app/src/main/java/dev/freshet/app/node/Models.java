package dev.freshet.app.node;

import dev.freshet.app.settings.Recipe;
import dev.freshet.models.Embedder;
import dev.freshet.models.Embedders;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The embedding models that this process has open. Generations with the same model share it. Thread-safe. */
final class Models implements AutoCloseable {
    private final Recipe recipe;
    private final Map<EmbeddingSpec, Embedder> open = new ConcurrentHashMap<>();

    Models(Recipe recipe) {
        this.recipe = recipe;
    }

    Embedder of(Generation generation) {
        return open.computeIfAbsent(generation.getEmbedding(), spec -> Embedders.open(spec, recipe.optionsFor(spec)));
    }

    @Override
    public void close() {
        open.values().forEach(Embedder::close);
    }
}
