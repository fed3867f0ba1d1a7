package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Reads a row's properties as plain text. */
record RowProperties(NotionApi api, NameLookup names) {
    /** A page gives no more entries of a property than this. */
    private static final int CUT_AT = 25;

    private static final Set<String> PAGED = Set.of("rich_text", "people", "relation");
    private static final Set<String> LABELS = Set.of("select", "multi_select", "status");

    /** By name, without the title and those that are empty. */
    Map<String, String> of(JsonNode page) throws IOException {
        Map<String, String> values = new TreeMap<>();
        for (Map.Entry<String, JsonNode> property : page.path("properties").properties()) {
            String type = text(property.getValue(), "/type");
            JsonNode value = property.getValue().path(type);
            if (PAGED.contains(type) && value.size() >= CUT_AT) {
                value = Json.MAPPER.createArrayNode().addAll(api.entries(Ref.of(page), property.getValue()));
            }
            String written = type.equals("title") ? "" : write(type, value);
            if (!written.isBlank()) {
                values.put(property.getKey(), written);
            }
        }
        return values;
    }

    /** The options that the row has chosen. */
    static List<String> labelsOf(JsonNode page) {
        return page.path("properties")
                .valueStream()
                .filter(property -> LABELS.contains(text(property, "/type")))
                .flatMap(property -> property.findValuesAsString("name").stream())
                .distinct()
                .sorted()
                .toList();
    }

    private String write(String type, JsonNode value) throws IOException {
        if (type.equals("title") || type.equals("rich_text")) {
            return RichText.plain(value);
        }
        if (value.isArray()) {
            List<String> entries = new ArrayList<>();
            for (JsonNode entry : value) {
                entries.add(write(type, entry));
            }
            return join(", ", entries);
        }
        return switch (type) {
            case "formula", "rollup", "array" -> write(text(value, "/type"), value.path(text(value, "/type")));
            case "select", "multi_select", "status", "files" -> text(value, "/name");
            case "people", "created_by", "last_edited_by" -> names.ofPerson(value);
            case "relation" -> names.of(Ref.page(text(value, "/id")));
            case "checkbox", "boolean" -> value.isBoolean() ? (value.asBoolean() ? "Yes" : "No") : "";
            case "number" ->
                value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : "";
            case "date" -> join(" to ", List.of(text(value, "/start"), text(value, "/end")));
            case "unique_id" -> join("-", List.of(text(value, "/prefix"), text(value, "/number")));
            case "place" -> join(", ", List.of(text(value, "/name"), text(value, "/address")));
            case "verification" -> text(value, "/state");
            default -> text(value, "");
        };
    }

    private static String join(String separator, List<String> parts) {
        return parts.stream().filter(part -> !part.isBlank()).collect(joining(separator));
    }
}
