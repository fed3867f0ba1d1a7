package dev.freshet.index.lucene;

import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LRUQueryCache;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryCache;
import org.apache.lucene.search.QueryCachingPolicy;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.UsageTrackingQueryCachingPolicy;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Accountable;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.DocIdSetBuilder;
import org.apache.lucene.util.RamUsageEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Matches the rows of very many access lists. Making it costs nothing, and each Lucene segment's matches are cached by
 * the identity of the set, so a search takes no longer for a person who is on many lists.
 */
final class AccessListQuery extends Query implements Accountable {
    private static final int CACHED_QUERIES = 2000;
    private static final long CACHED_BYTES = 64L << 20;

    private final Set<String> lists;

    AccessListQuery(Set<String> lists) {
        this.lists = lists;
    }

    /** Lucene's own cache passes over small segments, and waits for a query to be repeated. */
    static Consumer<IndexSearcher> caching() {
        QueryCache cache = new LRUQueryCache(CACHED_QUERIES, CACHED_BYTES, leaf -> true, Float.POSITIVE_INFINITY);
        QueryCachingPolicy policy = new UsageTrackingQueryCachingPolicy() {
            @Override
            public boolean shouldCache(Query query) throws IOException {
                return query instanceof AccessListQuery || super.shouldCache(query);
            }
        };
        return searcher -> {
            searcher.setQueryCache(cache);
            searcher.setQueryCachingPolicy(policy);
        };
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) {
        return new ConstantScoreWeight(this, boost) {
            @Override
            public Scorer scorer(LeafReaderContext leaf) throws IOException {
                return new ConstantScoreScorer(this, score(), mode, rowsOf(leaf.reader()));
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return true;
            }
        };
    }

    /** It walks the segment's lists and not the person's, since most segments are new and have few. */
    private DocIdSetIterator rowsOf(LeafReader reader) throws IOException {
        DocIdSetBuilder docs = new DocIdSetBuilder(reader.maxDoc());
        TermsEnum terms = Terms.getTerms(reader, ChunkFields.ACCESS_LIST).iterator();
        PostingsEnum postings = null;
        for (BytesRef term = terms.next(); term != null; term = terms.next()) {
            if (lists.contains(term.utf8ToString())) {
                postings = terms.postings(postings, PostingsEnum.NONE);
                docs.add(postings);
            }
        }
        return docs.build().iterator();
    }

    /** The cache keeps the set alive. Its strings are shared with the table of lists. */
    @Override
    public long ramBytesUsed() {
        return 2L * RamUsageEstimator.NUM_BYTES_OBJECT_REF * lists.size();
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Comparing the sets is the cost that this class avoids.
    public boolean equals(@Nullable Object other) {
        return other instanceof AccessListQuery query && lists == query.lists;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(lists);
    }

    @Override
    public String toString(String field) {
        return lists.size() + " access lists";
    }
}
