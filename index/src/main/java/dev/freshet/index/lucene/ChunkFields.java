package dev.freshet.index.lucene;

import dev.freshet.index.FilterTerms;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.Terms;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Vector;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** How a chunk or a head is laid out as a Lucene document. A change here needs a new {@link CommitData#FORMAT}. */
final class ChunkFields {
    static final String KEY = "key";
    /** Orders nearly as the key does, and is far cheaper to sort by. */
    static final String KEY_ORDER = "keyOrder";

    static final String DOCUMENT = "document";
    static final String WORKSPACE = "workspace";
    static final String ACCESS_LIST = "accessList";
    static final String FILTER_TERMS = "filterTerms";
    static final String UPDATED_AT = "updatedAt";
    static final String TERMS = "terms";
    static final String VECTOR = "vector";
    /** A doc value rather than a stored field, so that loading a hit decompresses nothing. */
    static final String CHUNK = "chunk";

    /** A head has no {@link #DOCUMENT}, so that no read of chunks meets it. */
    static final String HEAD_OF = "headOf";

    /** A head's partition, negated and less one once its rows are in step. */
    static final String HEAD_STATE = "headState";

    static final Term PENDING_HEAD = new Term("role", "pendingHead");
    static final Term PASSAGE = new Term("role", "passage");
    static final Term FIRST_TEXT_SEGMENT = new Term("role", "firstSegment");

    private static final FieldType FREQUENCIES = new FieldType();

    static {
        FREQUENCIES.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
        FREQUENCIES.freeze();
    }

    private ChunkFields() {}

    static Term key(ChunkKey key) {
        return new Term(KEY, key.toString());
    }

    static Term partition(int partition) {
        return new Term("partition", Integer.toString(partition));
    }

    static Document toDocument(ChunkKey key, int partition, Chunk chunk, @Nullable Vector vector) {
        DocumentInfo info = chunk.getInfo();
        Document document = new Document();
        add(document, key(key));
        add(document, partition(partition));
        add(document, new Term(DOCUMENT, key.document()));
        add(document, new Term(WORKSPACE, info.getWorkspace()));
        add(document, new Term(ACCESS_LIST, info.getAccessList()));
        FilterTerms.of(chunk).forEach(term -> add(document, new Term(FILTER_TERMS, term)));
        Instant updatedAt = info.getUpdatedAt();
        if (updatedAt != null) {
            document.add(new LongPoint(UPDATED_AT, updatedAt.toEpochMilli()));
        }
        document.add(new BinaryDocValuesField(KEY, new BytesRef(key.toString())));
        document.add(new NumericDocValuesField(KEY_ORDER, orderOf(key)));
        document.add(new BinaryDocValuesField(CHUNK, new BytesRef(Codec.CHUNK.encode(Chunks.withVector(chunk, null)))));
        boolean passage = chunk.getKind() == ChunkKind.PASSAGE;
        // Segments get the field too, empty. Norms that some documents lack are many times slower to merge and read.
        document.add(new Field(TERMS, new GivenTerms(passage ? Terms.ofPassage(chunk) : List.of()), FREQUENCIES));
        if (passage) {
            add(document, PASSAGE);

        } else if (chunk.getLocation().getOrdinal() == 0) {
            add(document, FIRST_TEXT_SEGMENT);
        }
        if (vector != null) {
            document.add(new KnnFloatVectorField(
                    VECTOR, VectorSpace.valuesOf(vector), VectorSimilarityFunction.DOT_PRODUCT));
        }
        return document;
    }

    static Document toDocument(StoredHead head) {
        Document document = new Document();
        add(document, key(head.key()));
        add(document, partition(head.partition()));
        add(document, new Term(HEAD_OF, head.key().document()));
        if (head.pending()) {
            add(document, PENDING_HEAD);
        }
        document.add(new NumericDocValuesField(HEAD_STATE, head.pending() ? head.partition() : ~head.partition()));
        document.add(new BinaryDocValuesField(KEY, new BytesRef(head.key().toString())));
        document.add(new NumericDocValuesField(KEY_ORDER, orderOf(head.key())));
        document.add(new BinaryDocValuesField(CHUNK, new BytesRef(Codec.HEAD.encode(head.head()))));
        document.add(new Field(TERMS, new GivenTerms(List.of()), FREQUENCIES));
        return document;
    }

    /** The first 32 bits of the document, 24 of the content, and 7 for the occurrence. */
    private static long orderOf(ChunkKey key) {
        long document = Long.parseLong(key.document(), 0, 8, 16);
        long content = key.isPassage() ? Long.parseLong(key.content(), 0, 6, 16) : 0;
        return document << 31 | content << 7 | Math.min(key.occurrence(), 127);
    }

    private static void add(Document document, Term term) {
        document.add(new StringField(term.field(), term.bytes(), Field.Store.NO));
    }

    private static final class GivenTerms extends TokenStream {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        private final Iterator<String> terms;

        GivenTerms(List<String> terms) {
            this.terms = terms.iterator();
        }

        @Override
        public boolean incrementToken() {
            if (!terms.hasNext()) {
                return false;
            }
            clearAttributes();
            term.append(terms.next());
            return true;
        }
    }
}
