package dev.freshet.extraction.config;

import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads JSON as people write it: with comments and trailing commas, or one value a line. */
final class JsonKeys {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES,
                    JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                    JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
            .disable(JsonFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Key.MAX_NESTING)
                    .build())
            .build();

    private JsonKeys() {}

    /** A root for each value at the top. None if it is malformed. */
    static List<Key> parse(String text) {
        Key all = new Key("", 0);
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text.toCharArray())) {
            while (parser.nextToken() != null) {
                fill(all.add("", offsetOf(parser)), parser);
            }
            return all.children;
        } catch (JacksonException malformed) {
            return List.of();
        }
    }

    private static void fill(Key key, JsonParser parser) {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
                Key child = key.add(parser.currentName(), offsetOf(parser));
                parser.nextToken();
                fill(child, parser);
            }
        } else if (parser.hasToken(JsonToken.START_ARRAY)) {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                fill(key.add("", offsetOf(parser)), parser);
            }
        } else {
            key.value = parser.getString();
        }
    }

    private static int offsetOf(JsonParser parser) {
        return (int) parser.currentTokenLocation().getCharOffset();
    }
}
