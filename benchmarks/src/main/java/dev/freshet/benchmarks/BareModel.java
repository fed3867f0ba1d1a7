package dev.freshet.benchmarks;

import dev.freshet.client.Corpus;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbedderOptions;
import dev.freshet.models.Embedders;
import dev.freshet.models.TokenCounter;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The built-in model with nothing around it, on every core: the limit for any pipeline. */
final class BareModel implements AutoCloseable {
    private final EmbeddingSpec spec = EmbeddingSpec.newBuilder()
            .setProvider(Embedders.BUILTIN)
            .setModel(Embedders.BUILTIN_MODEL)
            .build();
    private final Embedder embedder = Embedders.open(spec, EmbedderOptions.DEFAULTS);

    /** Each token of title and text counts once, however often a splitter repeats it. */
    long tokensIn(List<Corpus.Document> documents) {
        TokenCounter tokens = TokenCounters.of(spec);
        return documents.stream()
                .mapToLong(document -> tokens.count(document.whole()))
                .sum();
    }

    List<float[]> embed(List<String> passages) {
        float[][] vectors = new float[passages.size()][];
        AtomicInteger next = new AtomicInteger();
        Timing.repeat(embedder.concurrency(), Timing.times(passages.size()), () -> {
            int i = next.getAndIncrement();
            vectors[i] = embedder.embedPassages(List.of(passages.get(i))).get(0);
        });
        return List.of(vectors);
    }

    float[] embedQuery(String query) {
        return embedder.embedQuery(query);
    }

    @Override
    public void close() {
        embedder.close();
    }
}
