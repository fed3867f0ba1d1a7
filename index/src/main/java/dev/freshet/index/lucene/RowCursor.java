package dev.freshet.index.lucene;

import static java.util.Objects.requireNonNull;

import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Vector;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecord;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads one Lucene segment's rows, in rising order. */
final class RowCursor {
    private final LeafReader reader;
    private final BinaryDocValues records;
    private final BinaryDocValues keys;
    private final NumericDocValues headStates;
    private @Nullable FloatVectorValues vectors;

    RowCursor(LeafReader reader) throws IOException {
        this.reader = reader;
        records = DocValues.getBinary(reader, ChunkFields.CHUNK);
        keys = DocValues.getBinary(reader, ChunkFields.KEY);
        headStates = DocValues.getNumeric(reader, ChunkFields.HEAD_STATE);
    }

    ChunkKey key(int doc) throws IOException {
        keys.advanceExact(doc);
        return ChunkKey.parse(keys.binaryValue().utf8ToString());
    }

    Chunk chunk(int doc) throws IOException {
        return decode(doc, Codec.CHUNK);
    }

    StoredHead head(int doc) throws IOException {
        headStates.advanceExact(doc);
        int state = (int) headStates.longValue();
        return new StoredHead(key(doc), state < 0 ? ~state : state, decode(doc, Codec.HEAD), state >= 0);
    }

    private <T extends SpecificRecord> T decode(int doc, Codec<T> codec) throws IOException {
        records.advanceExact(doc);
        BytesRef bytes = records.binaryValue();
        try {
            return codec.decode(Arrays.copyOfRange(bytes.bytes, bytes.offset, bytes.offset + bytes.length));
        } catch (UndecodableException e) {
            throw new CorruptIndexException(e.getMessage(), ChunkFields.CHUNK, e);
        }
    }

    boolean hasVector(int doc) throws IOException {
        if (vectors == null) {
            vectors = reader.getFloatVectorValues(ChunkFields.VECTOR);
        }
        return vectors != null && (vectors.docID() < doc ? vectors.advance(doc) : vectors.docID()) == doc;
    }

    @Nullable
    Vector vector(int doc, @Nullable VectorSpace space) throws IOException {
        return space != null && hasVector(doc)
                ? new Vector(
                        space.model(), Vectors.toBytes(requireNonNull(vectors).vectorValue()))
                : null;
    }
}
