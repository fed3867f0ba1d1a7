package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.remote.Json;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** An issue's custom fields, by their names. */
final class CustomFields {
    /** Jira's own bookkeeping, which no screen shows as text. */
    private static final Pattern INTERNAL =
            Pattern.compile(".*:(gh-lexo-rank|gh-global-rank|gh-epic-color|devsummary\\w*|timeinstatus)");

    private static final Pattern RANK = Pattern.compile("\\d\\|[0-9a-z]{6}:[0-9a-z]*");

    private CustomFields() {}

    /** Names and values, in the order of the names. */
    static List<Map.Entry<String, JsonNode>> of(JsonNode issue) {
        return issue.path("fields").properties().stream()
                .filter(field -> field.getKey().startsWith("customfield_")
                        && !field.getValue().isNull()
                        && !INTERNAL.matcher(text(issue.path("schema").path(field.getKey()), "/custom"))
                                .matches()
                        && !RANK.matcher(text(field.getValue(), "")).matches())
                .map(field -> Map.entry(text(issue.path("names").path(field.getKey()), ""), field.getValue()))
                .filter(field -> !field.getKey().isEmpty())
                .sorted(Map.Entry.comparingByKey())
                .toList();
    }

    static boolean isRichText(JsonNode value) {
        return text(value, "/type").equals("doc") || text(value, "").contains("\n");
    }

    /** Options, people, versions and sprints by what they are called, and anything else as nothing. */
    static String describe(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream()
                    .map(CustomFields::describe)
                    .filter(one -> !one.isEmpty())
                    .collect(Collectors.joining(", "));
        }
        if (value.isObject()) {
            String own = Json.distinctTexts(value, "/value", "/displayName", "/name", "/title").stream()
                    .findFirst()
                    .orElse("");
            return value.has("child") ? own + " > " + describe(value.path("child")) : own;
        }
        return value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : text(value, "");
    }
}
