package dev.freshet.query.operations;

import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Vector;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Turns Avro records into maps and lists for showing. */
public final class Records {
    private static final int TEXT_BYTES = 4000;

    private Records() {}

    /** Long texts are cut, vectors are summed up, and enums are in lower case. */
    public static Map<String, @Nullable Object> show(IndexedRecord record) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        record.getSchema().getFields().forEach(field -> fields.put(field.name(), showValue(record.get(field.pos()))));
        return fields;
    }

    private static @Nullable Object showValue(@Nullable Object value) {
        if (value instanceof Vector vector) {
            return Map.of(
                    "model", vector.getModel(), "dimensions", vector.getValues().remaining() / Float.BYTES);
        }
        if (value instanceof IndexedRecord record) {
            return show(record);
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Records::showValue).toList();
        }
        if (value instanceof String text && text.length() > TEXT_BYTES) {
            return Limits.cut(text, TEXT_BYTES) + "… (" + text.length() + " characters)";
        }
        return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value;
    }
}
