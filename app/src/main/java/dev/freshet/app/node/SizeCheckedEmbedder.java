package dev.freshet.app.node;

import dev.freshet.app.maintenance.VectorSizes;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbeddingException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** One lineage's use of a remote model. It records the size of what comes back, and refuses one that does not fit. */
final class SizeCheckedEmbedder implements Embedder {
    private final Supplier<Embedder> open;
    private final VectorSizes sizes;
    private final int lineage;
    private volatile Embedder model;

    SizeCheckedEmbedder(Supplier<Embedder> open, VectorSizes sizes, int lineage) {
        this.open = open;
        this.sizes = sizes;
        this.lineage = lineage;
        this.model = open.get();
    }

    @Override
    public List<float[]> embedPassages(List<String> passages) {
        return checked(used -> used.embedPassages(passages));
    }

    @Override
    public float[] embedQuery(String query) {
        return checked(used -> List.of(used.embedQuery(query))).get(0);
    }

    private List<float[]> checked(Function<Embedder, List<float[]>> call) {
        Embedder used = model;
        List<float[]> vectors;
        try {
            vectors = call.apply(used);
        } catch (EmbeddingException e) {
            e.unexpectedSize().ifPresent(size -> {
                if (record(size).isEmpty() && sizes.isKnown(lineage)) {
                    reopen(used);
                }
            });
            throw e;
        }
        vectors.stream().findFirst().flatMap(vector -> record(vector.length)).ifPresent(problem -> {
            throw new EmbeddingException(EmbeddingException.Kind.MISCONFIGURED, problem);
        });
        return vectors;
    }

    private Optional<String> record(int size) {
        try {
            return sizes.recordGiven(lineage, size);
        } catch (KafkaException nextCallRecordsIt) {
            return Optional.empty();
        }
    }

    /** The provider has gone back to the lineage's size, and the model must forget the other that it learnt. */
    private synchronized void reopen(Embedder used) {
        if (used.equals(model)) {
            model = open.get();
            used.close();
        }
    }

    @Override
    public String id() {
        return model.id();
    }

    @Override
    public int batchSize() {
        return model.batchSize();
    }

    @Override
    public int concurrency() {
        return model.concurrency();
    }

    @Override
    public void close() {
        model.close();
    }
}
