package dev.freshet.milvus;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.freshet.index.FilterTerms;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import dev.freshet.schemas.avro.Bookmark;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Vector;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Converts between records and the rows of {@link Layout}. What is too large gets a {@link TooLargeException}. */
final class Rows {
    static final String PASSAGE = "passage";
    static final String FIRST_TEXT_SEGMENT = "first_segment";
    static final String TEXT_SEGMENT = "segment";
    static final String BOOKMARK = "bookmark";

    private static final String HEAD = "head";

    /** In place of a pending head's access list, since that field has an index. */
    static final String PENDING = "~pending";

    static final List<String> HEAD_FIELDS = List.of(Layout.ID, Layout.PARTITION, Layout.ACCESS_LIST, Layout.RECORD);

    /** The fields that {@link #toChunk} needs. */
    static final List<String> CHUNK_FIELDS = List.of(Layout.ID, Layout.TEXT, Layout.RECORD);

    /** No date range reaches it. */
    private static final long UNDATED = Long.MIN_VALUE;

    private static final Gson GSON = new Gson();

    private Rows() {}

    static JsonObject ofChunk(ChunkKey key, int partition, Chunk chunk, String terms) {
        Chunk rest = Chunk.newBuilder(chunk).setText("").setVector(null).build();
        JsonObject row = sharedFields(key, partition, chunk);
        row.addProperty(Layout.ROLE, roleOf(chunk));
        row.addProperty(Layout.DOCUMENT, key.document());
        row.addProperty(Layout.FINGERPRINT, "");
        row.addProperty(
                Layout.RECORD,
                MilvusLimits.checked(
                        "title, section and metadata", base64(Codec.CHUNK.encode(rest)), MilvusLimits.STRING_BYTES));
        row.addProperty(Layout.TERMS, terms);
        return row;
    }

    static JsonObject ofVector(ChunkKey key, int partition, Chunk chunk, Vector vector) {
        JsonObject row = sharedFields(key, partition, chunk);
        row.add(Layout.METADATA, metadataOf(chunk));
        JsonArray values = new JsonArray();
        for (float value : VectorSpace.valuesOf(vector)) {
            values.add(value);
        }
        row.add(Layout.VECTOR, values);
        return row;
    }

    static JsonObject ofBookmark(int partition, Bookmark bookmark) {
        return outsideEveryScope(bookmarkId(partition), partition, BOOKMARK, Codec.BOOKMARK.encode(bookmark));
    }

    static JsonObject ofHead(StoredHead head) {
        JsonObject row =
                outsideEveryScope(head.key().toString(), head.partition(), HEAD, Codec.HEAD.encode(head.head()));
        row.addProperty(Layout.ACCESS_LIST, head.pending() ? PENDING : "");
        return row;
    }

    /** It is in no workspace, so no scope admits it. */
    private static JsonObject outsideEveryScope(String id, int partition, String role, byte[] record) {
        JsonObject row = new JsonObject();
        Stream.of(Layout.TEXT, Layout.WORKSPACE, Layout.ACCESS_LIST, Layout.DOCUMENT, Layout.FINGERPRINT, Layout.TERMS)
                .forEach(field -> row.addProperty(field, ""));
        addFilterTerms(List.of(), row);
        row.addProperty(Layout.ID, id);
        row.addProperty(Layout.PARTITION, partition);
        row.addProperty(Layout.UPDATED_AT, UNDATED);
        row.addProperty(Layout.ROLE, role);
        row.addProperty(Layout.RECORD, base64(record));
        return row;
    }

    static StoredHead toHead(Map<String, Object> row) {
        return new StoredHead(
                ChunkKey.parse(id(row)),
                (int) number(row, Layout.PARTITION),
                Codec.HEAD.decode(recordOf(row)),
                PENDING.equals(row.get(Layout.ACCESS_LIST)));
    }

    static String bookmarkId(int partition) {
        return BOOKMARK + ":" + partition;
    }

    static Chunk toChunk(Map<String, Object> row) {
        Chunk chunk = Codec.CHUNK.decode(recordOf(row));
        chunk.put("text", string(row, Layout.TEXT));
        return chunk;
    }

    static float[] toVector(Map<String, Object> row) {
        List<?> values = (List<?>) requireNonNull(row.get(Layout.VECTOR));
        float[] vector = new float[values.size()];
        for (int i = 0; i < vector.length; i++) {
            vector[i] = ((Number) values.get(i)).floatValue();
        }
        return vector;
    }

    static Bookmark toBookmark(Map<String, Object> row) {
        return Codec.BOOKMARK.decode(recordOf(row));
    }

    static String id(Map<String, Object> row) {
        return string(row, Layout.ID);
    }

    static String string(Map<String, Object> row, String field) {
        return (String) requireNonNull(row.get(field), field);
    }

    static long number(Map<String, Object> row, String field) {
        return ((Number) requireNonNull(row.get(field), field)).longValue();
    }

    private static long updatedAt(DocumentInfo info) {
        Instant updatedAt = info.getUpdatedAt();
        return updatedAt == null ? UNDATED : updatedAt.toEpochMilli();
    }

    private static String roleOf(Chunk chunk) {
        if (chunk.getKind() == ChunkKind.PASSAGE) {
            return PASSAGE;
        }
        return chunk.getLocation().getOrdinal() == 0 ? FIRST_TEXT_SEGMENT : TEXT_SEGMENT;
    }

    private static JsonObject sharedFields(ChunkKey key, int partition, Chunk chunk) {
        DocumentInfo info = chunk.getInfo();
        JsonObject row = new JsonObject();
        row.addProperty(Layout.ID, key.toString());
        row.addProperty(Layout.TEXT, MilvusLimits.checked("text", chunk.getText(), MilvusLimits.STRING_BYTES));
        row.addProperty(Layout.PARTITION, partition);
        row.addProperty(Layout.WORKSPACE, MilvusLimits.checked("workspace", info.getWorkspace(), Layout.NAME_BYTES));
        row.addProperty(
                Layout.ACCESS_LIST, MilvusLimits.checked("access list id", info.getAccessList(), Layout.NAME_BYTES));
        row.addProperty(Layout.UPDATED_AT, updatedAt(info));
        addFilterTerms(List.copyOf(FilterTerms.of(chunk)), row);
        return row;
    }

    private static void addFilterTerms(List<String> terms, JsonObject row) {
        int next = 0;
        for (String field : Layout.FILTER_TERMS) {
            JsonArray array = new JsonArray();
            while (next < terms.size() && array.size() < MilvusLimits.ARRAY_CAPACITY) {
                array.add(terms.get(next++));
            }
            row.add(field, array);
        }
        if (next < terms.size()) {
            throw new TooLargeException(
                    "The chunk has %d values to filter by; the limit in Milvus is %d".formatted(terms.size(), next));
        }
    }

    /** For other programs only. LangChain4j takes nothing but strings and numbers. */
    private static JsonObject metadataOf(Chunk chunk) {
        DocumentInfo info = chunk.getInfo();
        JsonObject core = new JsonObject();
        core.addProperty("workspace", info.getWorkspace());
        core.addProperty("source", info.getSource());
        core.addProperty("id", info.getId());
        core.addProperty("type", info.getType());
        core.addProperty("title", info.getTitle());
        core.addProperty("url", requireNonNullElse(info.getUrl(), ""));
        core.addProperty("section", String.join(" > ", chunk.getSection()));
        JsonObject all = core.deepCopy();
        info.getMetadata().forEach((key, values) -> {
            if (!key.isBlank() && !all.has(key)) {
                all.addProperty(key, String.join(", ", values));
            }
        });
        if (Limits.utf8Length(GSON.toJson(all)) <= MilvusLimits.STRING_BYTES) {
            return all;
        }
        MilvusLimits.checked("title, URL and section", GSON.toJson(core), MilvusLimits.STRING_BYTES);
        return core;
    }

    private static byte[] recordOf(Map<String, Object> row) {
        return Base64.getDecoder().decode(string(row, Layout.RECORD));
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
