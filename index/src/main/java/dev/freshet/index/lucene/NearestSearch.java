package dev.freshet.index.lucene;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.io.IOException;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TotalHits;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.VectorUtil;

/**
 * One segment's part of a vector search. It compares a vector only if its sketch says that it could be among the best
 * so far. Scores are cosines.
 */
final class NearestSearch extends Scorable {
    /** A graph search finds the best few only if it keeps many more in view. */
    private static final int MIN_GRAPH_CANDIDATES = 128;
    /** A graph search that must visit more of the allowed vectors than this is slower than their sketches. */
    private static final double GRAPH_SHARE = 0.1;
    /** Covers rounding, where a sketch is exact. */
    private static final float SLACK = 1e-5f;

    private final LeafReader segment;
    private final Sketch sketch;
    private final float[] query;
    private final FloatVectorValues vectors;
    private float floor = Float.NEGATIVE_INFINITY;
    private float cosine;

    NearestSearch(LeafReader segment, Sketch sketch, float[] query) throws IOException {
        this.segment = segment;
        this.sketch = sketch;
        this.query = query;
        this.vectors = segment.getFloatVectorValues(ChunkFields.VECTOR);
    }

    void collect(DocIdSetIterator allowed, int limit, LeafCollector best) throws IOException {
        best.setScorer(this);
        boolean hasGraph = TieredVectorsFormat.hasGraph(((SegmentReader) segment).getSegmentInfo().info);
        DocIdSetIterator candidates = hasGraph ? narrowedByGraph(allowed, limit) : allowed;
        Sketch.Bounds bounds = sketch.new Bounds(query);

        for (int doc = candidates.nextDoc(); doc != NO_MORE_DOCS; doc = candidates.nextDoc()) {
            if (sketch.hasVector(doc) && bounds.atMost(doc) >= floor) {
                vectors.advance(doc);
                cosine = VectorUtil.dotProduct(query, vectors.vectorValue());
                best.collect(doc);
            }
        }
    }

    /** A graph search also walks through what the filter rejects. If it runs too long, all that is allowed stays. */
    private DocIdSetIterator narrowedByGraph(DocIdSetIterator allowed, int limit) throws IOException {
        FixedBitSet docs = new FixedBitSet(segment.maxDoc());

        for (int doc = allowed.nextDoc(); doc != NO_MORE_DOCS; doc = allowed.nextDoc()) {
            if (sketch.hasVector(doc)) {
                docs.set(doc);
            }
        }
        int wanted = Math.max(MIN_GRAPH_CANDIDATES, limit + limit / 4);
        int visits = (int) (GRAPH_SHARE * docs.cardinality());
        if (visits > wanted) {
            TopDocs found = segment.searchNearestVectors(ChunkFields.VECTOR, query, wanted, docs, visits);
            if (found.totalHits.relation == TotalHits.Relation.EQUAL_TO) {
                docs.clear();
                for (ScoreDoc hit : found.scoreDocs) {
                    docs.set(hit.doc);
                }
            }
        }
        return new BitSetIterator(docs, 0);
    }

    @Override
    public void setMinCompetitiveScore(float score) {
        floor = score - SLACK;
    }

    @Override
    public float score() {
        return cosine;
    }

    @Override
    public int docID() {
        return vectors.docID();
    }
}
