package dev.freshet.milvus;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToLongFunction;

/** The limits of a real Milvus. They are enforced here, since Milvus Lite would let a breach pass. */
final class MilvusLimits {
    /** For a VARCHAR, and for a JSON field. */
    static final int STRING_BYTES = 65_535;

    static final int ARRAY_CAPACITY = 4096;
    static final int TOP_K = 16_384;
    static final int MIN_DIMENSIONS = 2;

    /** Well under the 64 MB that Milvus takes, since sizes are estimates and requests have a deadline. */
    static final int REQUEST_BYTES = 8 << 20;
    /** Keeps the answer for the largest rows there can be under 64 MB too. */
    static final int KEYS_PER_REQUEST = 500;

    private MilvusLimits() {}

    /** @throws TooLargeException naming the field, but not quoting it */
    static String checked(String field, String value, int maxBytes) {
        long bytes = Limits.utf8Length(value);
        if (bytes > maxBytes) {
            throw new TooLargeException(
                    "The chunk's %s is %d bytes; the limit in Milvus is %d".formatted(field, bytes, maxBytes));
        }
        return value;
    }

    static List<List<JsonObject>> requestsOfRows(Collection<JsonObject> rows) {
        return batches(rows, MilvusLimits::wireBytes, REQUEST_BYTES);
    }

    static List<List<String>> requestsOfKeys(Collection<String> keys) {
        return batches(keys, key -> 1, KEYS_PER_REQUEST);
    }

    private static <T> List<List<T>> batches(Collection<T> items, ToLongFunction<T> size, long maxSize) {
        List<List<T>> batches = new ArrayList<>();
        long filled = 0;
        for (T item : items) {
            long itemSize = size.applyAsLong(item);
            if (batches.isEmpty() || filled + itemSize > maxSize) {
                batches.add(new ArrayList<>());
                filled = 0;
            }
            batches.get(batches.size() - 1).add(item);
            filled += itemSize;
        }
        return batches;
    }

    private static long wireBytes(JsonElement value) {
        if (value.isJsonPrimitive()) {
            return Long.BYTES + (value.getAsJsonPrimitive().isString() ? Limits.utf8Length(value.getAsString()) : 0);
        }
        Collection<JsonElement> members = value.isJsonArray()
                ? value.getAsJsonArray().asList()
                : value.getAsJsonObject().asMap().values();
        return members.stream().mapToLong(MilvusLimits::wireBytes).sum();
    }
}
