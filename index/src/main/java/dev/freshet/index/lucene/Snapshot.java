package dev.freshet.index.lucene;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.SearchIndex.IndexedChunk;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentInfo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.Term;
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

    List<Hit> searchKeyword(String query, ReadScope scope, int limit) throws IOException {
        return best(Queries.keywords(query, scope, searcher.getIndexReader()), limit);
    }

    List<Hit> searchVector(float[] unitQuery, ReadScope scope, int limit) throws IOException {
        int possible = Math.min(limit, searcher.getIndexReader().maxDoc());
        if (possible <= 0) {
            return List.of();
        }
        TopFieldCollector nearest =
                new TopFieldCollectorManager(BEST_FIRST, possible, null, possible, false).newCollector();
        forEachLeaf(Queries.having(ChunkFields.PASSAGE, scope), (leaf, allowed) -> {
            Sketch sketch = sketches.of(leaf.reader());
            if (sketch != null) {
                new NearestSearch(leaf.reader(), sketch, unitQuery)
                        .collect(allowed, possible, nearest.getLeafCollector(leaf));
            }
        });
        return load(nearest.topDocs().scoreDocs);
    }

    List<Chunk> read(DocumentKey document, ReadScope scope) throws IOException {
        List<Chunk> chunks = new ArrayList<>();
        scan(
                Queries.having(new Term(ChunkFields.DOCUMENT, document.hash()), scope),
                (cursor, doc) -> chunks.add(cursor.chunk(doc)));
        chunks.sort(comparing(Chunk::getKind)
                .thenComparingInt(chunk -> chunk.getLocation().getOrdinal()));
        return chunks;
    }

    List<DocumentInfo> list(ReadScope scope, int limit) throws IOException {
        return best(Queries.having(ChunkFields.FIRST_TEXT_SEGMENT, scope), limit).stream()
                .map(hit -> hit.chunk().getInfo())
                .toList();
    }

    Counts count(ReadScope scope) throws IOException {
        return new Counts(
                searcher.count(Queries.having(ChunkFields.FIRST_TEXT_SEGMENT, scope)),
                searcher.count(Queries.having(ChunkFields.PASSAGE, scope)));
    }

    void forEach(int partition, Consumer<IndexedChunk> visitor) throws IOException {
        scan(
                new TermQuery(ChunkFields.partition(partition)),
                (cursor, doc) -> visitor.accept(new IndexedChunk(
                        cursor.key(doc), Chunks.fingerprint(cursor.chunk(doc)), cursor.hasVector(doc))));
    }

    private List<Hit> best(Query query, int limit) throws IOException {
        return limit <= 0 ? List.of() : load(searcher.search(query, limit, BEST_FIRST).scoreDocs);
    }

    private List<Hit> load(ScoreDoc[] found) throws IOException {
        List<LeafReaderContext> leaves = searcher.getIndexReader().leaves();
        Cursor[] cursors = new Cursor[leaves.size()];
        Hit[] hits = new Hit[found.length];
        for (int rank : IntStream.range(0, found.length)
                .boxed()
                .sorted(comparingInt(i -> found[i].doc))
                .toList()) {
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(found[rank].doc, leaves));
            if (cursors[leaf.ord] == null) {
                cursors[leaf.ord] = new Cursor(leaf.reader());
            }
            int doc = found[rank].doc - leaf.docBase;
            float score = (Float) ((FieldDoc) found[rank]).fields[0];
            hits[rank] = new Hit(cursors[leaf.ord].key(doc), cursors[leaf.ord].chunk(doc), score);
        }
        return List.of(hits);
    }

    private void scan(Query query, Visitor visitor) throws IOException {
        forEachLeaf(query, (leaf, matches) -> {
            Cursor cursor = new Cursor(leaf.reader());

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
        void visit(Cursor cursor, int doc) throws IOException;
    }

    /** Reads one Lucene segment's documents, in rising order. */
    private static final class Cursor {
        private final BinaryDocValues chunks;
        private final BinaryDocValues keys;
        private final DocIdSetIterator vectors;

        Cursor(LeafReader reader) throws IOException {
            chunks = DocValues.getBinary(reader, ChunkFields.CHUNK);
            keys = DocValues.getBinary(reader, ChunkFields.KEY);
            DocIdSetIterator values = reader.getFloatVectorValues(ChunkFields.VECTOR);
            vectors = values == null ? DocIdSetIterator.empty() : values;
        }

        Chunk chunk(int doc) throws IOException {
            chunks.advanceExact(doc);
            BytesRef bytes = chunks.binaryValue();
            try {
                return Codec.CHUNK.decode(Arrays.copyOfRange(bytes.bytes, bytes.offset, bytes.offset + bytes.length));
            } catch (UndecodableException e) {
                throw new CorruptIndexException(e.getMessage(), ChunkFields.CHUNK, e);
            }
        }

        ChunkKey key(int doc) throws IOException {
            keys.advanceExact(doc);
            return ChunkKey.parse(keys.binaryValue().utf8ToString());
        }

        boolean hasVector(int doc) throws IOException {
            return (vectors.docID() < doc ? vectors.advance(doc) : vectors.docID()) == doc;
        }
    }
}
