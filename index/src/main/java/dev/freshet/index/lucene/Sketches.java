package dev.freshet.index.lucene;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.SearcherFactory;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Sketch} of each open segment. Each is made before a search can see its segment. Thread-safe. */
final class Sketches extends SearcherFactory {
    private final Map<IndexReader.CacheKey, Sketch> bySegment = new ConcurrentHashMap<>();
    private final Consumer<IndexSearcher> caching = AccessListQuery.caching();

    @Override
    public IndexSearcher newSearcher(IndexReader reader, @Nullable IndexReader previous) throws IOException {
        for (LeafReaderContext leaf : reader.leaves()) {
            prepare(leaf.reader());
        }
        IndexSearcher searcher = new IndexSearcher(reader);
        caching.accept(searcher);
        return searcher;
    }

    /** A merge calls this on its own thread, so that no write waits for a large segment's sketch. */
    void prepare(LeafReader segment) throws IOException {
        if (of(segment) != null) {
            return;
        }
        FloatVectorValues vectors = segment.getFloatVectorValues(ChunkFields.VECTOR);
        if (vectors != null && vectors.size() > 0) {
            bySegment.put(segment.getCoreCacheHelper().getKey(), new Sketch(segment));
            segment.getCoreCacheHelper().addClosedListener(bySegment::remove);
        }
    }

    /** Null if the segment has no vectors. */
    @Nullable
    Sketch of(LeafReader segment) {
        return bySegment.get(segment.getCoreCacheHelper().getKey());
    }
}
