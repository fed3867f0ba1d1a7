package dev.freshet.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaParser;

/**
 * Every schema that records have been written with. The resource {@code history/N.avsc} holds the stored records of
 * format version N; a released one is never edited.
 */
final class SchemaHistory {
    static final List<Schema> SCHEMAS = load();

    private SchemaHistory() {}

    private static List<Schema> load() {
        List<Schema> schemas = new ArrayList<>();
        for (int version = 1; ; version++) {
            try (InputStream in = SchemaHistory.class.getResourceAsStream("history/" + version + ".avsc")) {
                if (in == null) {
                    return List.copyOf(schemas);
                }
                schemas.addAll(new SchemaParser().parse(in).mainSchema().getTypes());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
