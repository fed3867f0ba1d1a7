package dev.freshet.json;

import dev.freshet.backbone.config.Spelling;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The fields of one JSON object. A null counts as absent. Every problem is an {@link InvalidInputException}. */
public final class Fields {
    private static final int MAX_NESTING = 16;
    private static final int QUOTED_BYTES = 100;
    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            // Callers bound the bytes, and can say more exactly which limit was passed.
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNestingDepth(MAX_NESTING)
                            .maxTokenCount(4L * Limits.READERS)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .build();

    private final String path;
    private final JsonNode json;

    private Fields(String path, JsonNode json) {
        this.path = path;
        this.json = json;
    }

    public static Fields parse(byte[] bytes) {
        JsonNode json;
        try {
            json = JSON.readTree(bytes);
        } catch (StreamConstraintsException e) {
            throw new InvalidInputException(
                    "The JSON nests deeper than " + MAX_NESTING + " levels, or has too many values");
        } catch (JacksonException e) {
            throw new InvalidInputException(describe(e));
        }
        if (!json.isObject()) {
            throw new InvalidInputException("The JSON must be one object");
        }
        return new Fields("", json);
    }

    private static String describe(JacksonException error) {
        TokenStreamLocation at = error.getLocation();
        String problem = String.valueOf(error.getOriginalMessage())
                .replaceFirst("(?s)( \\(start marker| found after value|\\n).*", "");
        String field = error.processor() instanceof JsonParser parser
                ? parser.streamReadContext().currentName()
                : null;
        return "Malformed JSON"
                + (at == null || at.getByteOffset() < 0 ? "" : " at byte " + at.getByteOffset())
                + (field == null ? "" : ", near '" + Limits.cut(field, QUOTED_BYTES) + "'")
                + ": " + Limits.cut(problem, 2 * QUOTED_BYTES);
    }

    /** For objects in which a mistyped field that was passed over would do harm. */
    public Fields allowOnly(Collection<String> names) {
        for (String name : json.propertyNames()) {
            if (!names.contains(name)) {
                String quoted = Limits.cut(name, QUOTED_BYTES);
                throw new InvalidInputException(
                        "Unknown field '" + path + quoted + "'" + Spelling.suggestion(quoted, names));
            }
        }
        return this;
    }

    public boolean isNull(String name) {
        return json.path(name).isNull();
    }

    public String required(String name) {
        return string(name).orElseThrow(() -> invalid(name, "is required"));
    }

    /** A string that is required, and may not be blank. */
    public String text(String name, int maxChars) {
        String text = required(name);
        if (text.isBlank() || text.length() > maxChars) {
            throw invalid(name, "must have 1 to " + maxChars + " characters");
        }
        return text;
    }

    public Optional<String> string(String name) {
        return field(name, JsonNode::isString, "a string").map(JsonNode::stringValue);
    }

    public Optional<List<String>> strings(String name) {
        return field(
                        name,
                        list -> list.isArray() && list.valueStream().allMatch(JsonNode::isString),
                        "a list of strings")
                .map(list -> list.valueStream().map(JsonNode::stringValue).toList());
    }

    /** One string, or a list of them. */
    public List<String> oneOrMany(String name) {
        return json.path(name).isString()
                ? List.of(required(name))
                : strings(name).orElse(List.of());
    }

    public Optional<Boolean> flag(String name) {
        return field(name, JsonNode::isBoolean, "true or false").map(JsonNode::booleanValue);
    }

    public Optional<Integer> integer(String name, int min, int max) {
        Predicate<JsonNode> inRange = number -> number.isInt() && number.intValue() >= min && number.intValue() <= max;
        return field(name, inRange, "a whole number from " + min + " to " + max).map(JsonNode::intValue);
    }

    public Optional<Instant> time(String name) {
        return string(name).map(text -> Times.parse(path + name, text));
    }

    public <T> Optional<T> choice(String name, Map<String, T> options) {
        return string(name)
                .map(text -> Optional.ofNullable(options.get(text))
                        .orElseThrow(() ->
                                invalid(name, "must be one of " + String.join(", ", new TreeSet<>(options.keySet())))));
    }

    /** A nested object, which is empty when it is absent. */
    public Fields object(String name) {
        return new Fields(
                path + name + ".", field(name, JsonNode::isObject, "an object").orElseGet(JSON::createObjectNode));
    }

    public List<Fields> objects(String name) {
        return field(
                        name,
                        list -> list.isArray() && list.valueStream().allMatch(JsonNode::isObject),
                        "a list of objects")
                .stream()
                .flatMap(JsonNode::valueStream)
                .map(element -> new Fields(path + name + ".", element))
                .toList();
    }

    /** Every value as text. Nested objects become dotted keys, and a list several values of one key. */
    public Map<String, List<String>> flattened() {
        Map<String, List<String>> flat = new LinkedHashMap<>();
        json.properties().forEach(field -> flatten(field.getKey(), field.getValue(), flat));
        return flat;
    }

    private void flatten(String key, JsonNode value, Map<String, List<String>> flat) {
        if (key.length() > Limits.LABEL_BYTES) {
            throw invalid(Limits.cut(key, QUOTED_BYTES), "is longer than " + Limits.LABEL_BYTES + " bytes");
        }
        if (value.isObject()) {
            value.properties().forEach(field -> flatten(key + "." + field.getKey(), field.getValue(), flat));
        } else if (value.isArray()) {
            value.forEach(element -> flatten(key, element, flat));
        } else if (!value.isNull()) {
            flat.computeIfAbsent(key, unused -> new ArrayList<>()).add(value.asString());
        }
    }

    public InvalidInputException invalid(String name, String problem) {
        return new InvalidInputException("'" + path + name + "' " + problem);
    }

    private Optional<JsonNode> field(String name, Predicate<JsonNode> valid, String expected) {
        Optional<JsonNode> value = Optional.ofNullable(json.get(name)).filter(node -> !node.isNull());
        if (value.isPresent() && !valid.test(value.get())) {
            throw invalid(name, "must be " + expected);
        }
        return value;
    }
}
