package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes OpenDocument's paragraphs, headings, lists, tables and frames, wherever they stand. */
final class OpenDocumentText {
    private static final int MAX_REPEATS = 64;
    private static final Set<String> UNSEEN = Set.of(
            "tracked-changes",
            "note-citation",
            "ruby-text",
            "binary-data",
            "table-of-content",
            "number",
            "forms",
            "hidden-paragraph");

    /** The list that an element is in. Its count is kept under the id. */
    private record Place(String id, String style, int depth) {
        static final Place NONE = new Place("", "", StyledText.NONE);
    }

    private final OpenDocumentStyles styles;
    private final OpenDocumentObjects objects;
    private final Parts parts;
    private final ListNumbering counters = new ListNumbering();
    /** The count that a later list goes on with, by a list's own id and by its style. */
    private final Map<String, String> counts = new HashMap<>();
    /** Frames follow the paragraph or table that they are anchored in, so as not to split it. */
    private final List<Xml> anchored = new ArrayList<>();

    private int lists;

    OpenDocumentText(OpenDocumentStyles styles, OpenDocumentObjects objects, Parts parts) {
        this.styles = styles;
        this.objects = objects;
        this.parts = parts;
    }

    void write(Xml element, StyledText out) throws IOException {
        switch (element.name()) {
            case "h", "p" -> paragraph(element, Place.NONE, "", out);
            case "list" -> list(element, Place.NONE, out);
            case "numbered-paragraph" -> {
                Place place = new Place(
                        element.attribute("list-id"), element.attribute("style-name"), element.number("level", 1) - 1);
                item(element, place, out);
            }
            case "table" -> out.table(gridOf(element));
            case "object", "object-ole" -> objects.write(element, out.blocks());
            default -> {
                if (isSeen(element)) {
                    for (Xml child : element.children()) {
                        write(child, out);
                    }
                }
            }
        }
        writeAnchored(out);
    }

    void writeAnchored(StyledText out) throws IOException {
        List<Xml> waiting = List.copyOf(anchored);
        anchored.clear();
        for (Xml frame : waiting) {
            write(frame, out);
        }
    }

    private boolean isSeen(Xml element) {
        if (element.is("annotation")) {
            parts.unread(Parts.COMMENTS);
            return false;
        }
        // A condition is not worked out. Where it holds, the program that saved the file says so.
        return !UNSEEN.contains(element.name())
                && !element.flag("is-hidden")
                && !(element.is("section") && element.attribute("display").equals("none"));
    }

    private void paragraph(Xml paragraph, Place place, String label, StyledText out) {
        String text = lineOf(paragraph, Map.of());
        if (paragraph.is("h")) {
            int level = paragraph.number("outline-level", 1) - 1;
            out.paragraph(text, "", level, StyledText.NONE, place.depth() < 0 ? outlineLabel(paragraph, level) : label);
        } else if (place.depth() < 0) {
            out.paragraph(text, styles.nameOf(paragraph), StyledText.NONE, StyledText.NONE, "");
        } else {
            out.paragraph(text, "", StyledText.NONE, place.depth(), label);
        }
    }

    private String outlineLabel(Xml heading, int level) {
        String style = styles.listStyleOf(heading).orElse(styles.outlineName());
        if (heading.flag("is-list-header") || style.isEmpty() || isHidden(heading)) {
            return "";
        }
        return next(heading, new Place(style, style, level));
    }

    private String next(Xml item, Place place) {
        if (item.number("start-value", -1) >= 0) {
            counters.restart(place.id(), place.depth(), item.number("start-value", 1));
        }
        return counters.next(place.id(), place.depth(), depth -> styles.levelOf(place.style(), depth));
    }

    private void list(Xml list, Place outer, StyledText out) throws IOException {
        Place place = placeOf(list, outer);
        for (Xml item : list.children()) {
            item(item, place, out);
        }
    }

    private Place placeOf(Xml list, Place outer) {
        String style = list.attributes().getOrDefault("style-name", outer.style());
        if (style.isEmpty()) {
            style = list.all("p").stream()
                    .findFirst()
                    .flatMap(styles::listStyleOf)
                    .orElse("");
        }
        if (outer.depth() >= 0) {
            return new Place(outer.id(), style, outer.depth() + 1);
        }
        String continued = list.flag("continue-numbering")
                        && list.attribute("continue-list").isEmpty()
                ? "style " + style
                : "id " + list.attribute("continue-list");
        String id = style.equals(styles.outlineName()) ? style : counts.getOrDefault(continued, "list " + lists++);
        counts.put("style " + style, id);
        if (!list.attribute("id").isEmpty()) {
            counts.put("id " + list.attribute("id"), id);
        }
        return new Place(id, style, 0);
    }

    /** Only its first paragraph has a number. An item that starts with a list only holds that list. */
    private void item(Xml item, Place place, StyledText out) throws IOException {
        boolean first = !item.is("list-header");
        for (Xml part : item.children()) {
            if (part.is("p") || part.is("h")) {
                paragraph(part, place, first && !isHidden(part) ? next(item, place) : Markdown.BULLET, out);
                first = false;
            } else if (part.is("list")) {
                list(part, place, out);
                first = false;
            } else {
                write(part, out);
            }
        }
    }

    private boolean isHidden(Xml paragraph) {
        return OpenDocumentStyles.isHidden(styles.within(Map.of(), "paragraph", paragraph.attribute("style-name")));
    }

    private Grid gridOf(Xml table) {
        Grid grid = new Grid();
        int headers = table.at("table-header-rows").all("table-row").size();
        for (Xml row : table.all("table-row")) {
            grid.row(headers-- > 0);
            for (Xml cell : row.children()) {
                if (cell.is("table-cell")) {
                    String text = textOf(cell, Map.of());
                    for (int i = Math.min(MAX_REPEATS, cell.number("number-columns-repeated", 1)); i > 0; i--) {
                        grid.cell(
                                text, cell.number("number-columns-spanned", 1), cell.number("number-rows-spanned", 1));
                    }
                }
            }
        }
        return grid;
    }

    /**
     * The paragraphs within a cell, a note or a shape, each behind its number. Frames wait for {@link #writeAnchored}.
     *
     * @param properties the text properties that it has from outside
     */
    String textOf(Xml container, Map<String, String> properties) {
        StringBuilder lines = new StringBuilder();
        appendLines(container, Place.NONE, properties, lines);
        return lines.toString().strip();
    }

    private void appendLines(Xml container, Place place, Map<String, String> properties, StringBuilder lines) {
        boolean first = container.is("list-item");
        for (Xml child : container.children()) {
            if (child.is("p") || child.is("h")) {
                String label = first ? next(container, place) : "";
                boolean onlyNumber = child.children().isEmpty() && !label.equals(Markdown.BULLET);
                lines.append(onlyNumber ? label : StyledText.labelled(label, lineOf(child, properties)))
                        .append('\n');
                first = false;
            } else if (isDrawing(child)) {
                anchored.add(child);
            } else if (child.exists() && !child.is("annotation") && isSeen(child)) {
                appendLines(child, child.is("list") ? placeOf(child, place) : place, properties, lines);
            }
        }
    }

    private String lineOf(Xml paragraph, Map<String, String> outer) {
        if (paragraph.at("hidden-paragraph").flag("is-hidden")) {
            return "";
        }
        Runs text = new Runs();
        append(paragraph, styles.within(outer, "paragraph", paragraph.attribute("style-name")), text);
        return text.take();
    }

    private void append(Xml parent, Map<String, String> properties, Runs text) {
        Look look = styles.lookOf(properties);
        for (Xml element : parent.children()) {
            switch (element.name()) {
                case "" -> text.add(element.characters().replace('\n', ' '), look);
                case "s" -> text.add(" ".repeat(Math.min(MAX_REPEATS, element.number("c", 1))), look);
                case "tab" -> text.add("\t");
                case "line-break" -> text.add("\n");
                case "note" -> text.add(look.leftOut() ? "" : " (" + Inline.oneLine(textOf(element, Map.of())) + ")");
                case "span" ->
                    append(element, styles.within(properties, "text", element.attribute("style-name")), text);
                default -> {
                    if (isDrawing(element) && !look.leftOut()) {
                        anchored.add(element);
                    } else if (!isDrawing(element) && isSeen(element)) {
                        append(element, properties, text);
                    }
                }
            }
        }
    }

    private static boolean isDrawing(Xml element) {
        return switch (element.name()) {
            case "frame",
                    "custom-shape",
                    "g",
                    "rect",
                    "ellipse",
                    "circle",
                    "line",
                    "connector",
                    "polygon",
                    "path",
                    "caption" -> true;
            default -> false;
        };
    }
}
