package dev.freshet.index.contract;

import dev.freshet.index.SearchIndex.Change;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Location;
import dev.freshet.schemas.avro.Vector;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Builds a chunk for a test, and the changes that store and delete it. */
public final class Sample {
    public static final String WORKSPACE = "default";
    public static final String STAFF = Hashes.of("staff");
    public static final String BOARD = Hashes.of("board");

    private final DocumentInfo.Builder info;
    private final ChunkKind kind;
    private final String text;
    private List<String> section = List.of();
    private int ordinal;
    private int partition;
    private Vector vector;

    private Sample(String id, ChunkKind kind, String text) {
        this.info = DocumentInfo.newBuilder()
                .setWorkspace(WORKSPACE)
                .setSource("wiki")
                .setId(id)
                .setAccessList(STAFF);
        this.kind = kind;
        this.text = text;
    }

    public static Sample passage(String id, String text) {
        return new Sample(id, ChunkKind.PASSAGE, text);
    }

    public static Sample segment(String id, String text) {
        return new Sample(id, ChunkKind.SEGMENT, text);
    }

    public static Bookmark bookmark(long offset) {
        return new Bookmark("topic-id", offset, Instant.ofEpochSecond(1_700_000_000));
    }

    public static float[] randomVector(Random random, int dimension) {
        float[] values = new float[dimension];
        for (int i = 0; i < dimension; i++) {
            values[i] = (float) random.nextGaussian();
        }
        float length = (float) Math.sqrt(Vectors.dot(values, values));
        for (int i = 0; i < dimension; i++) {
            values[i] /= length;
        }
        return values;
    }

    public Sample with(Consumer<DocumentInfo.Builder> change) {
        change.accept(info);
        return this;
    }

    public Sample readers(String accessList) {
        info.setAccessList(accessList);
        return this;
    }

    public Sample section(String... path) {
        section = List.of(path);
        return this;
    }

    public Sample ordinal(int value) {
        ordinal = value;
        return this;
    }

    public Sample partition(int value) {
        partition = value;
        return this;
    }

    public Sample vector(float... values) {
        return vectorOf("small-model", values);
    }

    public Sample vectorOf(String model, float... values) {
        vector = new Vector(model, Vectors.toBytes(values));
        return this;
    }

    public Sample withoutVector() {
        vector = null;
        return this;
    }

    public DocumentKey document() {
        return DocumentKey.of(info.build());
    }

    public ChunkKey key() {
        return kind == ChunkKind.SEGMENT
                ? ChunkKey.ofTextSegment(document().hash(), ordinal)
                : new ChunkKey(
                        document().hash(), ChunkKey.contentOf(info.build().getTitle(), section, text), 0);
    }

    public Chunk chunk() {
        return Chunk.newBuilder()
                .setInfo(info.build())
                .setKind(kind)
                .setSection(section)
                .setText(text)
                .setLocation(new Location(ordinal, 0, text.length(), null, null, null, null))
                .setRevision(Hashes.of(text))
                .setDocumentLength(text.length())
                .setVector(vector)
                .build();
    }

    public Change upsert() {
        return new Change(key(), partition, chunk());
    }

    public Change deletion() {
        return new Change(key(), partition, null);
    }
}
