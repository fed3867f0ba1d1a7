package dev.freshet.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Formats text for a terminal, which would obey any control character that a document brought with it. */
public final class Terminal {
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069&&[^\\n\\t]]");

    private Terminal() {}

    public static String safe(String text) {
        return CONTROLS.matcher(text.replace("\r\n", "\n")).replaceAll("\uFFFD");
    }

    public static String oneLine(String text) {
        return safe(text).replaceAll("\\s+", " ").strip();
    }

    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    public static String excerpt(String text, int chars) {
        String line = oneLine(text);
        return line.codePointCount(0, line.length()) <= chars
                ? line
                : line.substring(0, line.offsetByCodePoints(0, chars)) + "…";
    }

    /** A table with a column for each field, or for each path to one. */
    public static String table(JsonNode rows, String... fields) {
        List<List<String>> cells = new ArrayList<>();
        cells.add(Stream.of(fields)
                .map(field -> field.replaceAll("([a-z])([A-Z])", "$1 $2").toUpperCase(Locale.ROOT))
                .toList());
        rows.forEach(row ->
                cells.add(Stream.of(fields).map(field -> cell(row.path(field))).toList()));
        return table(cells);
    }

    public static String table(List<List<String>> cells) {
        int columns = cells.get(0).size();
        StringJoiner lines = new StringJoiner(System.lineSeparator());
        int[] widths = IntStream.range(0, columns)
                .map(column -> cells.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : cells) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < columns; column++) {
                line.append(row.get(column))
                        .append(" ".repeat(widths[column] - row.get(column).length() + 2));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines.toString();
    }

    private static String cell(JsonNode value) {
        String text = value.isArray()
                ? value.valueStream().map(JsonNode::asString).collect(Collectors.joining(","))
                : value.asString("");
        return text.isEmpty() ? "-" : oneLine(text.replaceFirst("^(\\d{4}-\\d\\d-\\d\\dT[\\d:]{8})\\.\\d+Z$", "$1Z"));
    }

    /** How a query was taken otherwise than it was typed. */
    public static Stream<String> interpretation(JsonNode response) {
        return Stream.concat(
                response
                        .path("correctedQuery")
                        .stringValueOpt()
                        .map(query -> "Showing results for: " + oneLine(query))
                        .stream(),
                inferredFilters(response));
    }

    private static Stream<String> inferredFilters(JsonNode response) {
        return response.path("inferredFilters")
                .valueStream()
                .filter(filter -> filter.path("applied").asBoolean())
                .map(filter -> oneLine("Filtered by %s %s, for \"%s\"."
                        .formatted(
                                filter.path("filter").asString(),
                                cell(filter.path("values")),
                                filter.path("phrase").asString())));
    }

    /** Where a search result or a citation comes from. */
    public static String origin(JsonNode passage) {
        String place = passage.hasNonNull("page")
                ? ", page " + passage.path("page").asInt()
                : passage.hasNonNull("line") ? ":" + passage.path("line").asInt() : "";
        String heading = Stream.concat(
                        Stream.of(passage.path("title")),
                        passage.path("sectionPath").valueStream())
                .map(part -> part.asString(""))
                .filter(part -> !part.isEmpty())
                .distinct()
                .collect(Collectors.joining(" > "));
        return oneLine(heading + " (" + passage.path("source").asString() + "/"
                + passage.path("id").asString() + place + ")");
    }
}
