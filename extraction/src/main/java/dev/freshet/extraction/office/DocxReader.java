package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads Word's XML as it would be with every tracked change accepted. Headers, footers and comments are left out. */
final class DocxReader {
    private static final int MAX_STYLE_CHAIN = 20;
    private static final int MAX_COLUMNS = 64;
    /** Fallback repeats what the choice before it has. */
    private static final Set<String> UNSEEN = Set.of("del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "rt");

    private final StyledText out = new StyledText(new Markdown());
    private final ListNumbering counters = new ListNumbering();
    private final Map<String, Integer> noteNumbers = new HashMap<>();
    private final Map<String, Xml> styles;
    private final Map<String, Xml> lists;
    private final Map<String, Xml> listDefinitions;

    private DocxReader(Xml styleSheet, Xml numbering) {
        styles = byAttribute(styleSheet.all("style"), "styleId");
        lists = byAttribute(numbering.all("num"), "numId");
        listDefinitions = byAttribute(numbering.all("abstractNum"), "abstractNumId");
    }

    static Content read(Archive archive, String main) throws IOException {
        DocxReader reader = new DocxReader(
                archive.tree(archive.related(main, "styles")), archive.tree(archive.related(main, "numbering")));
        archive.scan(main, name -> name.equals("p") || name.equals("tbl"), reader::block);
        for (String kind : List.of("footnote", "endnote")) {
            for (Xml note : archive.tree(archive.related(main, kind + "s")).all(kind)) {
                String text = reader.textOf(note).strip();
                reader.out.paragraph(
                        text.isEmpty() ? "" : reader.mark(kind, note) + " " + text,
                        "",
                        StyledText.NONE,
                        StyledText.NONE,
                        "");
            }
        }
        return reader.out.finish();
    }

    private void block(Xml element) {
        if (element.is("p")) {
            paragraph(element);
        } else if (element.is("tbl")) {
            table(element);
        } else {
            element.children().forEach(this::block);
        }
    }

    private void paragraph(Xml paragraph) {
        String style = paragraph.at("pPr", "pStyle").attribute("val");
        String list = property(paragraph, "numPr", "numId").attribute("val");
        boolean listed = lists.containsKey(list);
        int depth = property(paragraph, "numPr", "ilvl").number("val", 0);
        out.paragraph(
                textOf(paragraph).stripTrailing(),
                styles.getOrDefault(style, Xml.NONE).at("name").attributes().getOrDefault("val", style),
                property(paragraph, "outlineLvl").number("val", StyledText.NONE),
                listed ? depth : StyledText.NONE,
                listed ? marker(list, depth) : "");
    }

    /** The paragraph's own, or the one that its style has or inherits. */
    private Xml property(Xml paragraph, String... path) {
        Xml found = paragraph.at("pPr").at(path);
        Xml style = styles.getOrDefault(paragraph.at("pPr", "pStyle").attribute("val"), Xml.NONE);
        for (int i = 0; !found.exists() && style.exists() && i < MAX_STYLE_CHAIN; i++) {
            found = style.at("pPr").at(path);
            style = styles.getOrDefault(style.at("basedOn").attribute("val"), Xml.NONE);
        }
        return found;
    }

    private String marker(String list, int depth) {
        String definition =
                lists.getOrDefault(list, Xml.NONE).at("abstractNumId").attribute("val");
        return listDefinitions.getOrDefault(definition, Xml.NONE).all("lvl").stream()
                .filter(level -> level.number("ilvl", 0) == depth)
                .filter(level ->
                        !Set.of("bullet", "none").contains(level.at("numFmt").attribute("val")))
                .findFirst()
                .map(level -> counters.next(list, depth, level.at("start").number("val", 1)))
                .orElse(Markdown.BULLET);
    }

    private void table(Xml table) {
        List<Xml> rows = table.all("tr");
        if (rows.size() < 2 || rows.stream().allMatch(row -> row.all("tc").size() < 2)) {
            table.children().forEach(this::block);
            return;
        }
        List<List<String>> grid = new ArrayList<>();
        List<String> above = List.of();
        for (Xml row : rows) {
            List<String> cells =
                    new ArrayList<>(blanks(row.at("trPr", "gridBefore").number("val", 0)));
            List<Xml> own = row.all("tc");
            for (Xml cell : own) {
                Xml merge = cell.at("tcPr", "vMerge");
                boolean continues = merge.exists() && !merge.attribute("val").equals("restart");
                cells.add(continues && cells.size() < above.size() ? above.get(cells.size()) : textOf(cell));
                cells.addAll(
                        blanks(own.size() == 1 ? 0 : cell.at("tcPr", "gridSpan").number("val", 1) - 1));
            }
            if (!row.at("trPr", "del").exists()) {
                grid.add(cells);
                above = cells;
            }
        }
        out.table(grid);
    }

    private static List<String> blanks(int count) {
        return Collections.nCopies(Math.max(0, Math.min(count, MAX_COLUMNS)), "");
    }

    private String textOf(Xml element) {
        StringBuilder text = new StringBuilder();
        element.children().forEach(child -> append(child, text));
        return text.toString();
    }

    private void append(Xml element, StringBuilder text) {
        Xml hidden = element.at("rPr", "vanish");
        if (UNSEEN.contains(element.name())
                || (hidden.exists() && !Set.of("0", "false").contains(hidden.attribute("val")))) {
            return;
        }
        switch (element.name()) {
            case "t" -> text.append(element.text());
            case "tab", "ptab" -> text.append('\t');
            case "br", "cr" -> text.append('\n');
            case "noBreakHyphen" -> text.append('-');
            case "footnoteReference" -> text.append(mark("footnote", element));
            case "endnoteReference" -> text.append(mark("endnote", element));
            case "p" -> text.append('\n').append(textOf(element)).append('\n');
            default -> element.children().forEach(child -> append(child, text));
        }
    }

    private String mark(String kind, Xml note) {
        String id = kind + note.attribute("id");
        noteNumbers.putIfAbsent(id, noteNumbers.size() + 1);
        return "[" + noteNumbers.get(id) + "]";
    }

    private static Map<String, Xml> byAttribute(List<Xml> elements, String key) {
        return elements.stream()
                .filter(element -> !element.attribute(key).isEmpty())
                .collect(Collectors.toMap(
                        element -> element.attribute(key), element -> element, (first, second) -> first));
    }
}
