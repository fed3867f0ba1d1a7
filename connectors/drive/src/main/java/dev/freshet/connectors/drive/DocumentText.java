package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Writes one tab of a Google Doc, as the Docs API gives it, as Markdown. */
final class DocumentText {
    /** Changes when the same document would give other text. */
    static final int VERSION = 2;

    private static final Set<String> NUMBERED =
            Set.of("DECIMAL", "ZERO_DECIMAL", "ALPHA", "UPPER_ALPHA", "ROMAN", "UPPER_ROMAN");
    private static final int LIST_LEVELS = 9;

    /** Docs puts these where it has something that its API cannot describe. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\p{Co}");

    private static final List<String> WORDS = List.of(
            "/textRun/content",
            "/person/personProperties/name",
            "/person/personProperties/email",
            "/richLink/richLinkProperties/title",
            "/dateElement/dateElementProperties/displayText");

    private final JsonNode tab;
    private final StyledText out = new StyledText(new Markdown());

    /** How many items each level of each list has had. */
    private final Map<String, int[]> counts = new HashMap<>();

    private DocumentText(JsonNode tab) {
        this.tab = tab;
    }

    /** Where there are several tabs, each is a section under its own title. */
    static Content of(JsonNode document) throws IOException {
        List<JsonNode> tabs = array(document, "/tabs");
        Markdown out = new Markdown();
        boolean several = tabs.size() > 1 || !document.at("/tabs/0/childTabs").isEmpty();
        tabs.forEach(tab -> write(tab, several ? 1 : 0, out));
        if (out.toString().isBlank()) {
            throw UnreadableException.unusable("The document has no text");
        }
        return new Content(out.toString());
    }

    private static void write(JsonNode tab, int level, Markdown out) {
        if (level > 0) {
            out.heading(level, text(tab, "/tabProperties/title"));
        }
        out.embed(new DocumentText(tab.path("documentTab")).toMarkdown(), level);
        tab.path("childTabs").forEach(child -> write(child, level + 1, out));
    }

    private String toMarkdown() {
        tab.path("headers").forEach(this::blocks);
        blocks(tab.path("body"));
        tab.path("footnotes").forEach(this::blocks);
        tab.path("footers").forEach(this::blocks);
        return out.finish().text();
    }

    /** A table of contents only repeats the headings, and is left out. */
    private void blocks(JsonNode container) {
        for (JsonNode block : container.path("content")) {
            if (block.has("paragraph")) {
                paragraph(block.path("paragraph"));
            } else if (block.has("table")) {
                out.table(rowsOf(block));
            }
        }
    }

    private void paragraph(JsonNode paragraph) {
        String style = text(paragraph, "/paragraphStyle/namedStyleType").replace('_', ' ');
        boolean item = paragraph.has("bullet");
        int depth = Math.max(
                0,
                Math.min(LIST_LEVELS - 1, paragraph.at("/bullet/nestingLevel").asInt(0)));
        String marker = item ? nextMarker(text(paragraph, "/bullet/listId"), depth) : "";
        out.paragraph(wordsOf(paragraph), style, StyledText.NONE, item ? depth : StyledText.NONE, marker);
    }

    private String nextMarker(String list, int depth) {
        int[] levels = counts.computeIfAbsent(list, id -> new int[LIST_LEVELS]);
        Arrays.fill(levels, depth + 1, LIST_LEVELS, 0);
        JsonNode level = tab.path("lists").path(list).at("/listProperties/nestingLevels/" + depth);
        int number = level.path("startNumber").asInt(1) + levels[depth]++;
        return NUMBERED.contains(text(level, "/glyphType")) ? number + "." : Markdown.BULLET;
    }

    private List<List<String>> rowsOf(JsonNode block) {
        return block.at("/table/tableRows")
                .valueStream()
                .map(row -> row.path("tableCells").valueStream().map(this::cell).toList())
                .toList();
    }

    private String cell(JsonNode cell) {
        return cell.path("content")
                .valueStream()
                .flatMap(block -> block.has("table")
                        ? rowsOf(block).stream().flatMap(List::stream)
                        : Stream.of(wordsOf(block.path("paragraph"))))
                .collect(Collectors.joining("\n"));
    }

    private static Look lookOf(JsonNode style) {
        Look.Script script = switch (text(style, "/baselineOffset")) {
            case "SUPERSCRIPT" -> Look.Script.SUPER;
            case "SUBSCRIPT" -> Look.Script.SUB;
            default -> Look.Script.BASELINE;
        };
        return new Look(style.path("strikethrough").asBoolean(false), script, "");
    }

    private String wordsOf(JsonNode paragraph) {
        Runs words = new Runs();
        for (JsonNode element : paragraph.path("elements")) {
            WORDS.stream()
                    .map(pointer -> text(element, pointer))
                    .filter(found -> !found.isEmpty())
                    .findFirst()
                    .ifPresent(found -> words.add(found, lookOf(element.at("/textRun/textStyle"))));
            JsonNode image = tab.path("inlineObjects")
                    .path(text(element, "/inlineObjectElement/inlineObjectId"))
                    .at("/inlineObjectProperties/embeddedObject");
            Json.distinctTexts(image, "/title", "/description").forEach(alt -> words.add(" " + alt + " "));
        }
        // A line break within a paragraph is a vertical tab.
        return PLACEHOLDER
                .matcher(words.take())
                .replaceAll("")
                .replace('\u000B', '\n')
                .strip();
    }
}
