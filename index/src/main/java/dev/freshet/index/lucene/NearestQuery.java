package dev.freshet.index.lucene;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TotalHits;
import org.apache.lucene.search.knn.KnnCollectorManager;
import org.apache.lucene.util.Bits;

/** The nearest vectors within a filter: by graph where that pays, and otherwise by comparing them all. */
final class NearestQuery extends KnnFloatVectorQuery {
    /** An index of no more chunks than this is scanned in a few milliseconds, and then misses nothing. */
    static final int SMALL_INDEX = 20_000;

    /** A graph search finds the best few only if it keeps many more in view. */
    private static final int MIN_CANDIDATES = 128;

    /** About how many vectors a graph search compares when the filter accepts them all. */
    private static final int GRAPH_COMPARISONS = 2500;

    /** With a filter, Lucene answers an unfinished graph search with an exact one. */
    private static final TopDocs SEARCH_EXACTLY =
            new TopDocs(new TotalHits(0, TotalHits.Relation.GREATER_THAN_OR_EQUAL_TO), new ScoreDoc[0]);

    NearestQuery(float[] target, int limit, Query filter) {
        super(ChunkFields.VECTOR, target, Math.max(MIN_CANDIDATES, limit + limit / 4), filter);
    }

    /** Lucene maps a dot product onto the range from 0 to 1. */
    static float cosine(float score) {
        return 2 * score - 1;
    }

    @Override
    protected TopDocs approximateSearch(
            LeafReaderContext leaf, Bits accepted, int acceptedCount, KnnCollectorManager collectors)
            throws IOException {
        SegmentReader segment = (SegmentReader) leaf.reader();
        // A graph search also walks through what the filter rejects.
        long comparisons = (long) GRAPH_COMPARISONS * segment.maxDoc() / Math.max(1, acceptedCount);
        boolean small = ReaderUtil.getTopLevelContext(leaf).reader().numDocs() <= SMALL_INDEX;
        if (small || !TieredVectorsFormat.hasGraph(segment.getSegmentInfo().info) || acceptedCount < comparisons) {
            return SEARCH_EXACTLY;
        }
        return super.approximateSearch(leaf, accepted, acceptedCount, collectors);
    }
}
