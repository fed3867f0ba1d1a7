package dev.freshet.index.lucene;

import static java.util.Comparator.comparingInt;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.freshet.index.RowFilter;
import dev.freshet.index.RowIndex.RowPage;
import dev.freshet.index.RowIndex.RowVisitor;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.avro.Chunk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.FilteredDocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopFieldCollector;
import org.apache.lucene.search.TopFieldCollectorManager;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads the index as it stood at one moment. */
record Snapshot(IndexSearcher searcher, Sketches sketches) {
    /** Ties go by key, since Lucene's own order changes with every merge. */
    private static final Sort BEST_FIRST =
            new Sort(SortField.FIELD_SCORE, new SortField(ChunkFields.KEY_ORDER, SortField.Type.LONG));

    List<Hit> searchKeyword(String query, RowFilter filter, int limit) throws IOException {
        return best(Queries.keywords(query, filter, searcher.getIndexReader()), limit);
    }

    List<Hit> searchVector(float[] unitQuery, RowFilter filter, int limit) throws IOException {
        int possible = Math.min(limit, searcher.getIndexReader().maxDoc());
        if (possible <= 0) {
            return List.of();
        }
        TopFieldCollector nearest =
                new TopFieldCollectorManager(BEST_FIRST, possible, null, possible, false).newCollector();
        forEachLeaf(Queries.having(ChunkFields.PASSAGE, filter), (leaf, allowed) -> {
            Sketch sketch = sketches.of(leaf.reader());
            if (sketch != null) {
                new NearestSearch(leaf.reader(), sketch, unitQuery)
                        .collect(allowed, possible, nearest.getLeafCollector(leaf));
            }
        });
        return load(nearest.topDocs().scoreDocs);
    }

    List<Chunk> read(String document, RowFilter filter) throws IOException {
        List<Chunk> chunks = new ArrayList<>();
        scan(
                Queries.having(new Term(ChunkFields.DOCUMENT, document), filter),
                (cursor, doc) -> chunks.add(cursor.chunk(doc)));
        return chunks;
    }

    List<Hit> firstTextSegments(RowFilter filter, int limit) throws IOException {
        return best(Queries.having(ChunkFields.FIRST_TEXT_SEGMENT, filter), limit);
    }

    List<StoredHead> heads(Query query) throws IOException {
        List<StoredHead> heads = new ArrayList<>();
        scan(query, (cursor, doc) -> heads.add(cursor.head(doc)));
        return heads;
    }

    /** Keys of deleted rows count against the limit too, so a page may be short. */
    RowPage rowsOf(String document, int partition, String after, int limit, @Nullable VectorSpace space)
            throws IOException {
        List<String> keys = new ArrayList<>();
        TermsEnum terms =
                MultiTerms.getTerms(searcher.getIndexReader(), ChunkFields.KEY).iterator();
        boolean any =
                terms.seekCeil(new BytesRef(after.isEmpty() ? document : after + " ")) != TermsEnum.SeekStatus.END;
        for (BytesRef key = any ? terms.term() : null;
                key != null && keys.size() < limit && key.utf8ToString().startsWith(document);
                key = terms.next()) {
            keys.add(key.utf8ToString());
        }
        List<Change> rows = new ArrayList<>();
        scan(Queries.anyOf(ChunkFields.KEY, keys), (cursor, doc) -> {
            ChunkKey key = cursor.key(doc);
            if (!key.isHead()) {
                rows.add(new Change(key, partition, Chunks.withVector(cursor.chunk(doc), cursor.vector(doc, space))));
            }
        });
        return new RowPage(rows, keys.size() < limit ? null : keys.get(limit - 1));
    }

    Counts count(RowFilter filter) throws IOException {
        return new Counts(
                searcher.count(Queries.having(ChunkFields.FIRST_TEXT_SEGMENT, filter)),
                searcher.count(Queries.having(ChunkFields.PASSAGE, filter)));
    }

    void forEach(int partition, RowVisitor visitor) throws IOException {
        scan(new TermQuery(ChunkFields.partition(partition)), (cursor, doc) -> {
            ChunkKey key = cursor.key(doc);
            visitor.visit(
                    key.isHead()
                            ? new Change(key, partition, null, cursor.head(doc).head())
                            : new Change(key, partition, cursor.chunk(doc)),
                    cursor.hasVector(doc));
        });
    }

    private List<Hit> best(Query query, int limit) throws IOException {
        return limit <= 0 ? List.of() : load(searcher.search(query, limit, BEST_FIRST).scoreDocs);
    }

    private List<Hit> load(ScoreDoc[] found) throws IOException {
        List<LeafReaderContext> leaves = searcher.getIndexReader().leaves();
        RowCursor[] cursors = new RowCursor[leaves.size()];
        Hit[] hits = new Hit[found.length];
        for (int rank : IntStream.range(0, found.length)
                .boxed()
                .sorted(comparingInt(i -> found[i].doc))
                .toList()) {
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(found[rank].doc, leaves));
            if (cursors[leaf.ord] == null) {
                cursors[leaf.ord] = new RowCursor(leaf.reader());
            }
            int doc = found[rank].doc - leaf.docBase;
            float score = (Float) ((FieldDoc) found[rank]).fields[0];
            hits[rank] = new Hit(cursors[leaf.ord].key(doc), cursors[leaf.ord].chunk(doc), score);
        }
        return List.of(hits);
    }

    private void scan(Query query, Visitor visitor) throws IOException {
        forEachLeaf(query, (leaf, matches) -> {
            RowCursor cursor = new RowCursor(leaf.reader());

            for (int doc = matches.nextDoc(); doc != NO_MORE_DOCS; doc = matches.nextDoc()) {
                visitor.visit(cursor, doc);
            }
        });
    }

    private void forEachLeaf(Query query, LeafVisitor visitor) throws IOException {
        Weight weight = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
        for (LeafReaderContext leaf : searcher.getIndexReader().leaves()) {
            Scorer scorer = weight.scorer(leaf);
            if (scorer != null) {
                visitor.visit(
                        leaf, withoutDeleted(scorer.iterator(), leaf.reader().getLiveDocs()));
            }
        }
    }

    private static DocIdSetIterator withoutDeleted(DocIdSetIterator docs, @Nullable Bits live) {
        if (live == null) {
            return docs;
        }
        return new FilteredDocIdSetIterator(docs) {
            @Override
            protected boolean match(int doc) {
                return live.get(doc);
            }
        };
    }

    private interface LeafVisitor {
        void visit(LeafReaderContext leaf, DocIdSetIterator matches) throws IOException;
    }

    private interface Visitor {
        void visit(RowCursor cursor, int doc) throws IOException;
    }
}
