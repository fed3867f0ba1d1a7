package dev.freshet.chunker.split;

import dev.freshet.models.Embedder;
import dev.freshet.models.EmbedderOptions;
import dev.freshet.models.Embedders;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;

/** Splits by structure, and within a section also where the topic shifts. */
final class SemanticChunker implements Chunker {
    /** Every sentence is embedded, so a longer text would take many minutes. It is split by structure alone. */
    private static final int MAX_CHARS = 500_000;

    private final Chunker byTopic;
    private final Chunker byStructure;

    SemanticChunker(Sizing sizing) {
        this.byTopic = new StructureChunker(sizing, new TopicalCohesion(SharedModel.INSTANCE));
        this.byStructure = new StructureChunker(sizing, Cohesion.BY_STRUCTURE);
    }

    @Override
    public List<Passage> split(Document document) {
        return (document.getText().length() <= MAX_CHARS ? byTopic : byStructure).split(document);
    }

    @Override
    public boolean isQuick() {
        return false;
    }

    /**
     * Always the built-in model, so that chunks neither depend on a provider nor wait for one. It is loaded on first use
     * and lasts as long as the process.
     */
    private static final class SharedModel {
        static final Embedder INSTANCE = Embedders.open(
                EmbeddingSpec.newBuilder()
                        .setProvider(Embedders.BUILTIN)
                        .setModel(Embedders.BUILTIN_MODEL)
                        .build(),
                EmbedderOptions.DEFAULTS);

        private SharedModel() {}
    }
}
