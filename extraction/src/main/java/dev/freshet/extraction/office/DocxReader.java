package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.rtf.SymbolFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads Word's XML as it would be with every tracked change accepted. */
final class DocxReader {
    private static final Set<String> BLOCKS = Set.of("p", "tbl", "altChunk");
    private static final Set<String> UNSEEN = Set.of("del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "rt");

    private final StyledText out = new StyledText(new Markdown());
    private final Map<String, Integer> noteNumbers = new HashMap<>();
    private final Archive archive;
    private final Parts parts;
    private final DocxStyles styles;
    private final DocxNumbering numbering;
    /** Text boxes and figures follow the paragraph or table that they are anchored in, so as not to split it. */
    private final List<Xml> anchored = new ArrayList<>();

    private Drawings drawings;

    private DocxReader(Archive archive, String main, Parts parts) throws IOException {
        this.archive = archive;
        this.parts = parts;
        styles = new DocxStyles(archive.tree(archive.related(main, "styles")));
        numbering = new DocxNumbering(archive.tree(archive.related(main, "numbering")), styles);
        drawings = new Drawings(archive, main, parts);
    }

    static Content read(Archive archive, String main, Parts parts) throws IOException {
        DocxReader reader = new DocxReader(archive, main, parts);
        archive.scan(main, BLOCKS::contains, reader::block);
        reader.notes("footnote", archive.related(main, "footnotes"));
        reader.notes("endnote", archive.related(main, "endnotes"));
        for (Archive.Relation relation : archive.relations(main)) {
            switch (relation.kind()) {
                case "header", "footer" ->
                    parts.unreadIfWorded(
                            Parts.HEADERS, archive.tree(relation.part()).textOfAll("t"));
                case "comments" ->
                    parts.unreadIfWorded(
                            Parts.COMMENTS, archive.tree(relation.part()).textOfAll("t"));
                default -> {}
            }
        }
        return reader.out.finish();
    }

    /** A note whose mark is hidden or deleted is not shown either. */
    private void notes(String kind, String part) throws IOException {
        drawings = new Drawings(archive, part, parts);
        for (Xml note : archive.tree(part).all(kind)) {
            String id = kind + note.attribute("id");
            if (noteNumbers.containsKey(id)) {
                out.blocks().paragraph(mark(id) + " " + linesOf(note).strip());
                writeAnchored();
            }
        }
    }

    private void block(Xml element) throws IOException {
        switch (element.name()) {
            case "p" -> paragraph(element);
            case "tbl" -> table(element);
            case "altChunk" -> chunk(drawings.partOf(element.attribute("r:id")));
            default -> blocks(element);
        }
        writeAnchored();
    }

    private void blocks(Xml parent) throws IOException {
        for (Xml child : parent.children()) {
            block(child);
        }
    }

    private void writeAnchored() throws IOException {
        List<Xml> waiting = List.copyOf(anchored);
        anchored.clear();
        for (Xml figure : waiting) {
            if (figure.is("txbxContent") || BLOCKS.contains(figure.name())) {
                block(figure);
            } else {
                drawings.figure(figure, out.blocks());
            }
        }
    }

    /** A whole file, mostly HTML, that Word shows in this place. */
    private void chunk(String part) throws IOException {
        try {
            Content content = parts.read(part.replaceFirst("\\.(?:dat|bin)$", ""), archive.bytes(part));
            InnerFiles.write(content, 0, out.blocks());
        } catch (UnreadableException e) {
            parts.unread("an inserted file: " + e.getMessage());
        }
    }

    private void paragraph(Xml paragraph) {
        String text = textOf(paragraph).stripTrailing();
        DocxNumbering.Item item = itemOf(paragraph, text);
        out.paragraph(
                text,
                styles.nameOf(paragraph),
                styles.property(paragraph, "outlineLvl").number("val", StyledText.NONE),
                item.depth(),
                item.label());
    }

    /** A clause that is struck out keeps its number. One that is deleted or hidden has none. */
    private DocxNumbering.Item itemOf(Xml paragraph, String text) {
        Xml mark = paragraph.at("pPr", "rPr");
        boolean gone = text.isBlank()
                && (mark.at("del").exists()
                        || mark.at("moveFrom").exists()
                        || styles.hides(mark, styles.idOf(paragraph)));
        return gone ? DocxNumbering.Item.NONE : numbering.next(paragraph);
    }

    private void table(Xml table) throws IOException {
        List<Xml> rows = table.all("tr").stream()
                .filter(row -> !row.at("trPr", "del").exists()
                        && !row.at("trPr", "hidden").isOn())
                .toList();
        if (rows.size() < 2 || rows.stream().allMatch(row -> row.all("tc").size() < 2)) {
            for (Xml row : rows) {
                blocks(row);
            }
            return;
        }
        Grid grid = new Grid();
        for (Xml row : rows) {
            grid.row(row.at("trPr", "tblHeader").isOn());
            if (row.at("trPr", "gridBefore").number("val", 0) > 0) {
                grid.cell("", row.at("trPr", "gridBefore").number("val", 0), 1);
            }
            for (Xml cell : row.all("tc")) {
                Xml merge = cell.at("tcPr", "vMerge");
                int across = cell.at("tcPr", "gridSpan").number("val", 1);
                if (merge.exists() && !merge.attribute("val").equals("restart")) {
                    grid.cellFromAbove(across);
                } else {
                    grid.cell(linesOf(cell), across, 1);
                }
            }
        }
        out.table(grid);
    }

    /** The paragraphs of a cell or a note, each behind its number. A cell that is only numbered shows its number. */
    private String linesOf(Xml container) {
        anchored.addAll(container.children().stream()
                .filter(child -> child.is("altChunk"))
                .toList());
        StringBuilder lines = new StringBuilder();
        for (Xml paragraph : container.all("p")) {
            String text = textOf(paragraph);
            String label = itemOf(paragraph, text).label();
            boolean onlyNumber = paragraph.all("t").isEmpty() && !label.equals(Markdown.BULLET);
            lines.append(onlyNumber ? label + text : StyledText.labelled(label, text))
                    .append("\n\n");
        }
        return lines.toString();
    }

    private String textOf(Xml paragraph) {
        Runs text = new Runs();
        String style = styles.idOf(paragraph);
        paragraph.children().forEach(child -> append(child, style, Look.PLAIN, text));
        return text.take();
    }

    private void append(Xml element, String style, Look outer, Runs text) {
        Look look = element.is("r") ? styles.lookOf(element.at("rPr"), style) : outer;
        if (UNSEEN.contains(element.name()) || look.leftOut()) {
            return;
        }
        switch (element.name()) {
            case "t" -> text.add(element.text(), look);
            case "sym" -> text.add(symbolOf(element.attribute("char")), look.inFont(element.attribute("font")));
            case "instrText" -> SymbolFields.add(element.text(), look, text);
            case "tab", "ptab" -> text.add("\t");
            case "br", "cr" -> text.add("\n");
            case "noBreakHyphen" -> text.add("-", look.inFont(""));
            case "footnoteReference" -> text.add(mark("footnote" + element.attribute("id")));
            case "endnoteReference" -> text.add(mark("endnote" + element.attribute("id")));
            case "oMath" -> text.add(Equations.textOf(element));
            case "textpath" -> text.add(" " + element.attribute("string") + " ");
            case "p", "txbxContent", "chart", "relIds", "OLEObject" -> anchored.add(element);
            case "AlternateContent" ->
                Drawings.choiceOf(element).children().forEach(child -> append(child, style, look, text));
            case "anchor", "inline" -> {
                if (!element.at("docPr").flag("hidden")) {
                    element.children().forEach(child -> append(child, style, look, text));
                }
            }
            default -> {
                if (element.is("fldSimple") && element.all("t").isEmpty()) {
                    SymbolFields.add(element.attribute("instr"), look, text);
                }
                element.children().forEach(child -> append(child, style, look, text));
            }
        }
    }

    private static String symbolOf(String code) {
        return code.matches("\\p{XDigit}{1,4}") ? Character.toString(Integer.parseInt(code, 16)) : "";
    }

    private String mark(String note) {
        noteNumbers.putIfAbsent(note, noteNumbers.size() + 1);
        return "[" + noteNumbers.get(note) + "]";
    }
}
