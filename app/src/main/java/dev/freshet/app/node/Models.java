package dev.freshet.app.node;

import dev.freshet.app.maintenance.VectorSizes;
import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.models.Embedder;
import dev.freshet.models.Embedders;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.freshet.schemas.avro.Generation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The embedding models that this process has open. Generations with the same model share it. Thread-safe. */
final class Models implements AutoCloseable {
    /** @param lineage 0 for a model that all lineages can share */
    private record Use(EmbeddingSpec spec, int lineage) {}

    private final GenerationSettings generationSettings;
    private final VectorSizes sizes;
    private final Map<Use, Embedder> open = new ConcurrentHashMap<>();

    Models(GenerationSettings generationSettings, Catalogs catalogs) {
        this.generationSettings = generationSettings;
        this.sizes = new VectorSizes(catalogs);
    }

    Embedder of(Generation generation) {
        EmbeddingSpec spec = generation.getEmbedding();
        Supplier<Embedder> model = () -> Embedders.open(spec, generationSettings.optionsFor(spec));
        return open.computeIfAbsent(
                new Use(spec, VectorSizes.canChange(spec) ? generation.getLineage() : 0),
                use -> use.lineage() == 0 ? model.get() : new SizeCheckedEmbedder(model, sizes, use.lineage()));
    }

    @Override
    public void close() {
        open.values().forEach(Embedder::close);
    }
}
