package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.remote.Json;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;
import tools.jackson.databind.JsonNode;

/** Turns the Atlassian Document Format, which is Cloud's rich text, into HTML elements. Unknown nodes give their content. */
final class Adf {
    private static final Map<String, String> TAGS = Map.ofEntries(
            Map.entry("paragraph", "p"),
            Map.entry("blockquote", "blockquote"),
            Map.entry("bulletList", "ul"),
            Map.entry("taskList", "ul"),
            Map.entry("decisionList", "ul"),
            Map.entry("listItem", "li"),
            Map.entry("decisionItem", "li"),
            Map.entry("table", "table"),
            Map.entry("tableRow", "tr"),
            Map.entry("hardBreak", "br"),
            Map.entry("rule", "hr"),
            Map.entry("caption", "p"));

    private Adf() {}

    /** The JSON parser has bounded the depth. */
    static void write(JsonNode node, Element parent) {
        Element inner = open(node, parent);
        node.path("content").forEach(child -> write(child, inner));
    }

    /** Writes what the node itself says, and gives the element that its content goes into. */
    private static Element open(JsonNode node, Element parent) {
        String type = text(node, "/type");
        JsonNode attrs = node.path("attrs");
        return switch (type) {
            case "text" ->
                Json.texts(node.path("marks"), "/type").contains("strike")
                        ? parent
                        : marked(node, parent).appendText(text(node, "/text"));
            case "heading" ->
                parent.appendElement(
                        "h" + Math.max(1, Math.min(6, attrs.path("level").asInt(1))));
            case "codeBlock" -> parent.appendElement("pre").attr("class", "language-" + text(attrs, "/language"));
            case "orderedList" -> parent.appendElement("ol").attr("start", text(attrs, "/order"));
            case "taskItem", "blockTaskItem" ->
                parent.appendElement("li").appendText(text(attrs, "/state").equals("DONE") ? "[x] " : "[ ] ");
            case "tableHeader", "tableCell" ->
                parent.appendElement(type.equals("tableHeader") ? "th" : "td")
                        .attr("colspan", text(attrs, "/colspan"))
                        .attr("rowspan", text(attrs, "/rowspan"));
            case "mention", "status", "inlineExtension" -> parent.appendText(text(attrs, "/text"));
            case "emoji" -> parent.appendText(text(attrs, attrs.has("text") ? "/text" : "/shortName"));
            case "date" -> parent.appendText(dateOf(text(attrs, "/timestamp")));
            case "media", "mediaInline" -> parent.appendText(" " + text(attrs, "/alt") + " ");
            case "inlineCard" -> parent.appendText(cardOf(attrs));
            case "blockCard", "embedCard" -> parent.appendElement("p").appendText(cardOf(attrs));
            // A template's prompt, which nobody wrote and readers do not see.
            case "placeholder" -> parent;
            default -> TAGS.containsKey(type) ? parent.appendElement(TAGS.get(type)) : container(node, parent);
        };
    }

    /** Panels, expands, layouts, extensions, synced blocks, and whatever Atlassian adds next. */
    private static Element container(JsonNode node, Element parent) {
        Element block = parent.appendElement("div");
        Stream.of("/attrs/title", "/attrs/text", "/text")
                .forEach(words -> block.appendElement("p").appendText(text(node, words)));
        return block;
    }

    private static Element marked(JsonNode node, Element parent) {
        Element element = parent;
        for (JsonNode mark : node.path("marks")) {
            if (text(mark, "/type").equals("link")) {
                return parent.appendElement("a").attr("href", text(mark, "/attrs/href"));
            } else if (text(mark, "/type").equals("code")) {
                element = parent.appendElement("code");
            }
        }
        return element;
    }

    private static String cardOf(JsonNode attrs) {
        return (text(attrs, "/data/name") + " " + text(attrs, attrs.has("url") ? "/url" : "/data/url")).strip();
    }

    private static String dateOf(String millis) {
        return millis.matches("-?\\d{1,14}")
                ? LocalDate.ofInstant(Instant.ofEpochMilli(Long.parseLong(millis)), ZoneOffset.UTC)
                        .toString()
                : millis;
    }
}
