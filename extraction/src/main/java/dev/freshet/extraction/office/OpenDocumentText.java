package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes OpenDocument's paragraphs, headings, lists and tables, wherever they stand. */
final class OpenDocumentText {
    private static final int MAX_REPEATS = 64;
    private static final Set<String> UNSEEN =
            Set.of("tracked-changes", "annotation", "note-citation", "ruby-text", "binary-data", "table-of-content");

    /** An automatic style stands for the named one that it is based on. */
    private final Map<String, String> parents = new HashMap<>();

    private final Map<String, Xml> listStyles = new HashMap<>();
    private final Map<String, Integer> nextNumbers = new HashMap<>();

    void learnStyles(Xml styles) {
        if (styles.is("automatic-styles")) {
            styles.all("style")
                    .forEach(style -> parents.put(style.attribute("name"), style.attribute("parent-style-name")));
        }
        styles.all("list-style").forEach(style -> listStyles.put(style.attribute("name"), style));
    }

    void write(Xml element, StyledText out) {
        switch (element.name()) {
            case "h" -> out.paragraph(textOf(element), "", element.number("outline-level", 1) - 1, StyledText.NONE, "");
            case "p" -> out.paragraph(textOf(element), styleOf(element), StyledText.NONE, StyledText.NONE, "");
            case "list" -> list(element, element.attribute("style-name"), 0, out);
            case "table" ->
                out.table(element.all("table-row").stream()
                        .map(OpenDocumentText::cellsOf)
                        .toList());
            default -> {
                if (!UNSEEN.contains(element.name())) {
                    element.children().forEach(child -> write(child, out));
                }
            }
        }
    }

    private void list(Xml list, String style, int depth, StyledText out) {
        boolean numbered = listStyles.getOrDefault(style, Xml.NONE).all("list-level-style-number").stream()
                .anyMatch(level -> level.number("level", 0) == depth + 1
                        && !level.attribute("num-format").isEmpty());
        boolean continues = !list.attribute("continue-list").isEmpty()
                || list.attribute("continue-numbering").equals("true");
        int number = continues ? nextNumbers.getOrDefault(style + "/" + depth, 1) : 1;
        for (Xml item : list.children().stream().filter(Xml::exists).toList()) {
            number = item.number("start-value", number);
            for (Xml part : item.children()) {
                if (part.is("list")) {
                    list(part, part.attributes().getOrDefault("style-name", style), depth + 1, out);
                } else if (part.is("p")) {
                    out.paragraph(textOf(part), "", StyledText.NONE, depth, numbered ? number + "." : Markdown.BULLET);
                } else {
                    write(part, out);
                }
            }
            nextNumbers.put(style + "/" + depth, ++number);
        }
    }

    private String styleOf(Xml paragraph) {
        String name = paragraph.attribute("style-name");
        return parents.getOrDefault(name, name).replace("_20_", " ");
    }

    private static List<String> cellsOf(Xml row) {
        return row.children().stream()
                .filter(Xml::exists)
                .flatMap(cell ->
                        Collections.nCopies(
                                Math.min(MAX_REPEATS, cell.number("number-columns-repeated", 1)), textOf(cell))
                                .stream())
                .toList();
    }

    static String textOf(Xml element) {
        StringBuilder text = new StringBuilder();
        element.children().forEach(child -> append(child, text));
        return text.toString();
    }

    private static void append(Xml element, StringBuilder text) {
        switch (element.name()) {
            case "" -> text.append(element.characters().replace('\n', ' '));
            case "s" -> text.append(" ".repeat(Math.min(MAX_REPEATS, element.number("c", 1))));
            case "tab" -> text.append('\t');
            case "line-break" -> text.append('\n');
            case "note-body" ->
                text.append(" (").append(Inline.oneLine(textOf(element))).append(')');
            case "p", "h" ->
                text.append(text.isEmpty() ? "" : "\n").append(textOf(element)).append(' ');
            default ->
                text.append(
                        UNSEEN.contains(element.name())
                                ? ""
                                : " ".repeat(element.is("frame") ? 1 : 0) + textOf(element));
        }
    }
}
