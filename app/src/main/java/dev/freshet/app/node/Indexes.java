package dev.freshet.app.node;

import static java.util.Objects.requireNonNull;

import dev.freshet.app.settings.GenerationSettings;
import dev.freshet.concurrent.Resources;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.lucene.LuceneIndex;
import dev.freshet.milvus.MilvusIndex;
import dev.freshet.milvus.MilvusSettings;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.IndexSpec;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The indexes that this process has open, by generation. Thread-safe. */
final class Indexes implements AutoCloseable {
    private final GenerationSettings generationSettings;
    private final Topics topics;
    private final Path folder;
    private final Map<Integer, SearchIndex> open = new HashMap<>();

    Indexes(GenerationSettings generationSettings, Topics topics, Path folder) {
        this.generationSettings = generationSettings;
        this.topics = topics;
        this.folder = folder;
    }

    static boolean isLocal(Generation generation) {
        return generation.getIndex().getType().equals(GenerationSettings.LUCENE);
    }

    synchronized SearchIndex of(Generation generation) {
        return open.computeIfAbsent(generation.getId(), id -> {
            if (isLocal(generation)) {
                return LuceneIndex.open(folder.resolve("g" + id));
            }
            IndexSpec spec = generation.getIndex();
            return MilvusIndex.open(
                    new MilvusSettings(
                            requireNonNull(spec.getUri()),
                            generationSettings.tokenFor(spec),
                            spec.getDatabase(),
                            topics.prefix()),
                    id);
        });
    }

    void drop(Generation generation) {
        SearchIndex index;
        synchronized (this) {
            index = of(generation);
            open.remove(generation.getId());
        }
        try (index) {
            index.drop();
        }
    }

    synchronized void closeAllBut(Collection<Generation> kept) {
        try (Resources closing = new Resources()) {
            for (int id : List.copyOf(open.keySet())) {
                if (kept.stream().noneMatch(generation -> generation.getId() == id)) {
                    closing.add(requireNonNull(open.remove(id)));
                }
            }
        }
    }

    @Override
    public void close() {
        closeAllBut(List.of());
    }
}
