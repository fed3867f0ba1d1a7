package dev.freshet.connectors.remote;

import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads a service's JSON, in which nearly any field may be absent or null. */
public final class Json {
    public static final JsonMapper MAPPER = new JsonMapper();
    private static final Pattern BARE_OFFSET = Pattern.compile("([+-]\\d\\d)(\\d\\d)$");

    private Json() {}

    /** A string or a number as text, and anything else as an empty string. */
    public static String text(JsonNode node, String pointer) {
        JsonNode value = node.at(pointer);
        return value.isString() || value.isNumber() ? value.asString() : "";
    }

    /** The same for each element of an array, without the empty ones. */
    public static List<String> texts(JsonNode array, String pointer) {
        return array.valueStream()
                .map(node -> text(node, pointer))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** The same for several fields, without the empty ones and without repeats. */
    public static List<String> distinctTexts(JsonNode node, String... pointers) {
        return Stream.of(pointers)
                .map(pointer -> text(node, pointer))
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList();
    }

    /** Takes offsets with a colon, and Jira's without one. */
    public static @Nullable Instant time(JsonNode node, String pointer) {
        try {
            return OffsetDateTime.parse(BARE_OFFSET.matcher(text(node, pointer)).replaceFirst("$1:$2"))
                    .toInstant();
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    /** @throws IOException if it is not there, so that an answer of another shape is never taken for no results */
    public static List<JsonNode> array(JsonNode node, String pointer) throws IOException {
        if (!node.at(pointer).isArray()) {
            throw new IOException("An answer lacks the list that it should have at '" + pointer + "'");
        }
        return node.at(pointer).valueStream().toList();
    }
}
