package dev.freshet.connectors.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A row's id is {@code schema.table/key,key}, with each part percent-encoded. */
final class RowIds {
    private static final String HASHED = "~";

    private RowIds() {}

    /** The id under which a problem with the whole table is listed. */
    static String of(TableName table) {
        return encode(table.schema()) + "." + encode(table.table());
    }

    static String prefix(TableName table) {
        return of(table) + "/";
    }

    /** A key that is too long for an id is hashed. */
    static String of(TableName table, List<String> key) {
        String id = prefix(table) + key.stream().map(RowIds::encode).collect(joining(","));
        return id.length() <= Limits.ID_BYTES ? id : prefix(table) + HASHED + Hashes.of(id);
    }

    /** Empty if no row of the table as it is now could have this id, or if the key was hashed. */
    static Optional<List<String>> keyOf(CapturedTable table, String id) {
        try {
            List<String> key = Stream.of(
                            id.substring(prefix(table.name()).length()).split(",", -1))
                    .map(part -> URLDecoder.decode(part, UTF_8))
                    .toList();
            return key.size() == table.key().size() && of(table.name(), key).equals(id)
                    ? Optional.of(key)
                    : Optional.empty();
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static String encode(String part) {
        return URLEncoder.encode(part, UTF_8);
    }
}
