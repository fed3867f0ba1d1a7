package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.table.Area;
import dev.freshet.extraction.table.CellFormats;
import dev.freshet.extraction.table.CellStyle;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Streams every sheet of an Excel workbook, hidden ones too. A formula gives the value that was saved with it. */
final class XlsxReader {
    private static final Set<String> WHOLE = Set.of("row", "headerFooter");
    /** In a header, a font, a page number and the like are codes after an ampersand. */
    private static final Pattern HEADER_CODE = Pattern.compile("&(?:\"[^\"]*+\"|K[\\w+-]{6}|.)|Page|of");

    private final List<RichString> strings = new ArrayList<>();
    private final List<CellStyle> styles = new ArrayList<>();
    private final CellFormats formats;
    private final Parts parts;
    private int row;

    private XlsxReader(Xml workbook, Xml styleSheet, Parts parts) {
        this.parts = parts;
        formats = new CellFormats(workbook.at("workbookPr").flag("date1904"));
        Map<String, Xml> patterns = styleSheet.at("numFmts").allBy("numFmt", "numFmtId");
        List<Xml> fonts = styleSheet.at("fonts").all("font");
        List<Xml> fills = styleSheet.at("fills").all("fill");
        for (Xml style : styleSheet.at("cellXfs").all("xf")) {
            Xml font = at(fonts, style.number("fontId", 0), Xml.NONE);
            Xml fill = at(fills, style.number("fillId", 0), Xml.NONE).at("patternFill");
            styles.add(new CellStyle(
                    RichString.lookOf(font),
                    font.at("b").isOn()
                            || (fill.attribute("patternType").equals("solid") && !isWhite(fill.at("fgColor"))),
                    style.number("numFmtId", 0),
                    patterns.getOrDefault(style.attribute("numFmtId"), Xml.NONE)
                            .attributes()
                            .get("formatCode")));
        }
    }

    static Content read(Archive archive, String main, Parts parts) throws IOException {
        Xml workbook = archive.tree(main);
        XlsxReader reader = new XlsxReader(workbook, archive.tree(archive.related(main, "styles")), parts);
        String shared = archive.related(main, "sharedStrings");
        if (archive.has(shared)) {
            archive.scan(shared, "si"::equals, element -> {
                if (element.is("si")) {
                    reader.strings.add(RichString.of(element));
                }
            });
        }
        Map<String, String> partsById = archive.partsById(main);
        Markdown out = new Markdown();
        for (Xml entry : workbook.at("sheets").all("sheet")) {
            // A sheet of macros has no part.
            if (!entry.attribute("r:id").isEmpty()) {
                Sheet sheet = new Sheet();
                String part = partsById.getOrDefault(entry.attribute("r:id"), "");
                reader.row = 0;
                archive.scan(part, WHOLE::contains, element -> reader.visit(element, sheet));
                SheetParts.read(archive, part, sheet, parts);
                sheet.write(entry.attribute("name"), out);
            }
        }
        return new Content(out.toString()).type(CsvReader.TYPE);
    }

    static void nameHeader(String header, Parts parts) {
        parts.unreadIfWorded(Parts.HEADERS, HEADER_CODE.matcher(header).replaceAll(""));
    }

    static <T> T at(List<T> list, int index, T otherwise) {
        return index >= 0 && index < list.size() ? list.get(index) : otherwise;
    }

    private static boolean isWhite(Xml colour) {
        return colour.attribute("rgb").endsWith("FFFFFF")
                || (colour.attribute("theme").equals("0")
                        && colour.attribute("tint").isEmpty());
    }

    private void visit(Xml element, Sheet sheet) {
        if (element.is("row")) {
            row = element.number("r", row + 1);
            int column = -1;
            for (Xml cell : element.all("c")) {
                column = cell.attribute("r").isEmpty() ? column + 1 : Area.columnOf(cell.attribute("r"));
                CellStyle style = at(styles, cell.number("s", 0), CellStyle.PLAIN);
                sheet.set(row - 1, column, valueOf(cell, style), style.marked());
            }
        } else if (element.is("mergeCell")) {
            Area.parse(element.attribute("ref")).ifPresent(sheet::merge);
        } else if (element.is("headerFooter")) {
            element.children().forEach(header -> nameHeader(header.text(), parts));
        }
    }

    private String valueOf(Xml cell, CellStyle style) {
        String value = cell.at("v").text();
        if (value.isEmpty()) {
            // A program that writes formulas may leave it to Excel to work them out.
            String formula =
                    cell.attribute("t").equals("str") ? "" : cell.at("f").text();
            return formula.isEmpty() ? RichString.of(cell.at("is")).show(style) : style.show("=" + formula);
        }
        return switch (cell.attribute("t")) {
            case "s" -> strings.get(Integer.parseInt(value.strip())).show(style);
            case "b" -> style.show(value.equals("0") || value.equals("false") ? "FALSE" : "TRUE");
            case "d" -> style.show(value.replaceFirst("T00:00:00(\\.0+)?Z?$", ""));
            case "", "n" -> style.look().leftOut() ? "" : formats.show(value, style.formatId(), style.pattern());
            default -> style.show(RichString.unescaped(value));
        };
    }
}
