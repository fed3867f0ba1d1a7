package dev.freshet.connectors.database;

import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads a readers column: a JSON array, or entries between commas. What is not understood admits nobody. */
final class RowReaders {
    private static final JsonMapper JSON = new JsonMapper();
    private static final Pattern PRINCIPAL = Pattern.compile("everyone|(user|group):.*\\S|domain:[^\\s@]+");
    private static final Pattern ADDRESS = Pattern.compile("[^\\s@:]+@[^\\s@:]+");

    private RowReaders() {}

    static Readers parse(String value) {
        if (value.length() > RowDocuments.VALUE_CHARS || value.stripLeading().startsWith("{")) {
            return Readers.nobody();
        }
        try {
            Stream<String> entries = value.stripLeading().startsWith("[")
                    ? JSON.readTree(value)
                            .valueStream()
                            .filter(JsonNode::isString)
                            .map(JsonNode::asString)
                    : Stream.of(value.split(",", -1));
            return Readers.anyOf(entries.map(String::strip)
                    .filter(entry -> Limits.utf8Length(entry) <= Limits.LABEL_BYTES)
                    .map(entry -> ADDRESS.matcher(entry).matches() ? Readers.user(entry) : entry)
                    .filter(PRINCIPAL.asMatchPredicate())
                    .toList());
        } catch (JacksonException | InvalidInputException e) {
            return Readers.nobody();
        }
    }
}
