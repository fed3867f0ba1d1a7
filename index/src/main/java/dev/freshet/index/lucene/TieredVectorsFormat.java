package dev.freshet.index.lucene;

import dev.freshet.schemas.Vectors;
import java.io.IOException;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.hnsw.FlatVectorScorerUtil;
import org.apache.lucene.codecs.lucene99.Lucene99FlatVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.MergeInfo;

/**
 * Gives a segment an HNSW graph only once merges have made it large. Until then its {@link Sketch} is as quick to
 * search, and a hundred times quicker to make. Public only because Lucene loads it by name.
 */
public final class TieredVectorsFormat extends KnnVectorsFormat {
    private static final int MIN_GRAPH_DOCUMENTS = 250_000;

    private static final String NAME = "FreshetVectors1";
    private static final String HAS_GRAPH = NAME + ".graph";

    private final KnnVectorsFormat flat =
            new Lucene99FlatVectorsFormat(FlatVectorScorerUtil.getLucene99FlatVectorsScorer());
    private final KnnVectorsFormat graph = new Lucene99HnswVectorsFormat();

    private final int minGraphDocuments;

    public TieredVectorsFormat() {
        this(MIN_GRAPH_DOCUMENTS);
    }

    TieredVectorsFormat(int minGraphDocuments) {
        super(NAME);
        this.minGraphDocuments = minGraphDocuments;
    }

    static boolean hasGraph(SegmentInfo segment) {
        return Boolean.parseBoolean(segment.getAttribute(HAS_GRAPH));
    }

    @Override
    public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
        MergeInfo merge = state.context.mergeInfo;
        boolean large = merge != null && merge.totalMaxDoc >= minGraphDocuments;
        state.segmentInfo.putAttribute(HAS_GRAPH, Boolean.toString(large));
        return (large ? graph : flat).fieldsWriter(state);
    }

    @Override
    public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
        return (hasGraph(state.segmentInfo) ? graph : flat).fieldsReader(state);
    }

    @Override
    public int getMaxDimensions(String field) {
        return Vectors.MAX_DIMENSIONS;
    }
}
