package dev.freshet.schemas;

import dev.freshet.schemas.avro.AccessList;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Catalog;
import dev.freshet.schemas.avro.Checkpoint;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.Claim;
import dev.freshet.schemas.avro.Click;
import dev.freshet.schemas.avro.DeferredDocument;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.EmittedChunk;
import dev.freshet.schemas.avro.EmittedDocument;
import dev.freshet.schemas.avro.Enquiry;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Feedback;
import dev.freshet.schemas.avro.Group;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.PendingEmbedding;
import dev.freshet.schemas.avro.ReadersChange;
import dev.freshet.schemas.avro.Redo;
import dev.freshet.schemas.avro.SourceRequest;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.Token;
import dev.freshet.schemas.avro.Vector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.MissingSchemaException;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Avro's single-object encoding for one record type: a marker, the writer's schema fingerprint, then the record. It
 * needs no registry, because every schema ever written with ships in {@link SchemaHistory}. Thread-safe.
 */
public final class Codec<T extends SpecificRecord> implements Serde<T> {
    private static final List<Codec<?>> ALL = new ArrayList<>();

    // A record comes before those that contain it: a union of all can then list each by itself.
    public static final Codec<Vector> VECTOR = of(Vector::new);
    public static final Codec<Document> DOCUMENT = of(Document::new);
    public static final Codec<Chunk> CHUNK = of(Chunk::new);
    public static final Codec<ReadersChange> READERS_CHANGE = of(ReadersChange::new);
    public static final Codec<DocumentHead> HEAD = of(DocumentHead::new);
    public static final Codec<EmittedChunk> EMITTED_CHUNK = of(EmittedChunk::new);
    public static final Codec<EmittedDocument> EMITTED_DOCUMENT = of(EmittedDocument::new);
    public static final Codec<AccessList> ACCESS_LIST = of(AccessList::new);
    public static final Codec<Group> GROUP = of(Group::new);
    public static final Codec<Token> TOKEN = of(Token::new);
    public static final Codec<Catalog> CATALOG = of(Catalog::new);
    public static final Codec<Failure> FAILURE = of(Failure::new);
    public static final Codec<Backlog> BACKLOG = of(Backlog::new);
    public static final Codec<Bookmark> BOOKMARK = of(Bookmark::new);
    public static final Codec<Redo> REDO = of(Redo::new);
    public static final Codec<DeferredDocument> DEFERRED_DOCUMENT = of(DeferredDocument::new);
    public static final Codec<PendingEmbedding> PENDING_EMBEDDING = of(PendingEmbedding::new);
    public static final Codec<SourceStatus> SOURCE_STATUS = of(SourceStatus::new);
    public static final Codec<SourceRequest> SOURCE_REQUEST = of(SourceRequest::new);
    public static final Codec<LedgerEntry> LEDGER_ENTRY = of(LedgerEntry::new);
    public static final Codec<Checkpoint> CHECKPOINT = of(Checkpoint::new);

    public static final Codec<PartState> PART_STATE = of(PartState::new);
    public static final Codec<Claim> CLAIM = of(Claim::new);
    public static final Codec<Enquiry> ENQUIRY = of(Enquiry::new);
    public static final Codec<Click> CLICK = of(Click::new);
    public static final Codec<Feedback> FEEDBACK = of(Feedback::new);

    private final Schema schema;
    private final SpecificData model;
    private final BinaryMessageEncoder<T> encoder;
    private final BinaryMessageDecoder<T> decoder;

    private Codec(Schema schema, SpecificData model) {
        this.schema = schema;
        this.model = model;
        this.encoder = new BinaryMessageEncoder<>(model, schema);
        this.decoder = new BinaryMessageDecoder<>(model, schema);
        SchemaHistory.SCHEMAS.stream()
                .filter(old -> old.getFullName().equals(schema.getFullName()))
                .forEach(decoder::addSchema);
    }

    private static <T extends SpecificRecordBase> Codec<T> of(Supplier<T> type) {
        T sample = type.get();
        Codec<T> codec = new Codec<>(sample.getSchema(), sample.getSpecificData());
        ALL.add(codec);
        return codec;
    }

    static List<Codec<?>> all() {
        return List.copyOf(ALL);
    }

    /** Whether the bytes start with the encoding's marker, as no text does. */
    public static boolean isRecord(byte[] bytes) {
        return bytes.length > 2 && bytes[0] == (byte) 0xC3 && bytes[1] == 0x01;
    }

    /** Decodes a record of whichever type it is, for tools that show topics. */
    public static Optional<SpecificRecord> decodeAny(byte[] bytes) {
        for (Codec<?> codec : ALL) {
            try {
                return Optional.of(codec.decode(bytes));
            } catch (UndecodableException notThisType) {
                // The fingerprint belongs to another type.
            }
        }
        return Optional.empty();
    }

    Schema schema() {
        return schema;
    }

    public byte[] encode(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            encoder.encode(value, bytes);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Fails with an {@link UndecodableException}, whose message quotes nothing of the record. */
    public T decode(byte[] bytes) {
        try {
            return decoder.decode(bytes);
        } catch (MissingSchemaException e) {
            throw new UndecodableException(
                    "Not a " + schema.getName() + " record, or one written by a newer version of Freshet", e);
        } catch (IOException | RuntimeException e) {
            throw new UndecodableException("Not a valid " + schema.getName() + " record", e);
        }
    }

    /** The record with its maps in key order, so that equal records have equal checksums. Not for decoding. */
    public byte[] canonicalBytes(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        SpecificDatumWriter<T> writer = new SpecificDatumWriter<>(schema, model) {
            @Override
            protected Iterable<Map.Entry<Object, Object>> getMapEntries(Object map) {
                return new TreeMap<Object, Object>((Map<?, ?>) map).entrySet();
            }
        };
        try {
            writer.write(value, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public Serializer<T> serializer() {
        return (topic, value) -> value == null ? null : encode(value);
    }

    @Override
    public Deserializer<T> deserializer() {
        return (topic, bytes) -> bytes == null ? null : decode(bytes);
    }
}
