package dev.freshet.extraction.table;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;

/** Reads Excel 2003's XML, which many programs export under the name .xls. Its parser knows no entities of a DTD. */
public final class XmlSpreadsheetReader {
    private static final int MAX_COLUMNS = 256;
    private static final Pattern ROOT = Pattern.compile(
            "(?:\\s*+<\\?[^>]*+>){0,3}\\s*+<(?:ss:)?Workbook\\s[^>]*?urn:schemas-microsoft-com:office:spreadsheet");
    private static final Map<String, String> NAMED_FORMATS =
            Map.of("Percent", "0.00%", "Fixed", "0.00", "Standard", "#,##0.00", "Scientific", "0.00E+00");

    private final Map<String, CellStyle> styles = new HashMap<>();
    private final CellFormats formats = new CellFormats(false);

    private XmlSpreadsheetReader() {}

    public static boolean recognises(String text) {
        return ROOT.matcher(text).region(0, Math.min(text.length(), 2048)).lookingAt();
    }

    public static Content read(String text) {
        Element file = Jsoup.parse(text, Parser.xmlParser());
        XmlSpreadsheetReader reader = new XmlSpreadsheetReader();
        file.select("*|Workbook > *|Styles > *|Style").forEach(reader::learn);
        Markdown out = new Markdown();
        for (Element worksheet : file.select("*|Workbook > *|Worksheet")) {
            reader.sheetOf(worksheet).write(worksheet.attr("ss:Name"), out);
        }
        return new Content(out.toString()).type(CsvReader.TYPE);
    }

    private void learn(Element style) {
        CellStyle parent = styles.getOrDefault(style.attr("ss:Parent"), CellStyle.PLAIN);
        Element font = style.selectFirst("> *|Font");
        String named = style.select("> *|NumberFormat").attr("ss:Format");
        String pattern = NAMED_FORMATS.getOrDefault(named, named.matches(".*[0#].*") ? named : parent.pattern());
        styles.put(
                style.attr("ss:ID"),
                new CellStyle(
                        font == null
                                ? parent.look()
                                : new Look(
                                        font.attr("ss:StrikeThrough").equals("1"),
                                        Look.Script.BASELINE,
                                        font.attr("ss:FontName")),
                        font == null ? parent.marked() : font.attr("ss:Bold").equals("1"),
                        pattern == null ? 0 : CellFormats.CUSTOM,
                        pattern));
    }

    private Sheet sheetOf(Element worksheet) {
        Sheet sheet = new Sheet();
        int row = -1;
        for (Element cells : worksheet.select("> *|Table > *|Row")) {
            row = Math.max(row + 1, number(cells, "ss:Index") - 1);
            int column = -1;
            for (Element cell : cells.children()) {
                column = Math.max(column + 1, Math.min(MAX_COLUMNS, number(cell, "ss:Index")) - 1);
                CellStyle style = styles.getOrDefault(
                        (cell.hasAttr("ss:StyleID") ? cell : cells).attr("ss:StyleID"), CellStyle.PLAIN);
                for (Element part : cell.children()) {
                    if (nameOf(part).equals("comment")) {
                        sheet.note(row, column, part.text());
                    } else if (nameOf(part).equals("data")) {
                        sheet.set(row, column, valueOf(part, style), style.marked());
                    }
                }
                int last = Math.max(column, Math.min(MAX_COLUMNS, column + number(cell, "ss:MergeAcross")));
                if (last > column || cell.hasAttr("ss:MergeDown")) {
                    sheet.merge(new Area(row, row + number(cell, "ss:MergeDown"), column, last));
                }
                column = last;
            }
        }
        return sheet;
    }

    private String valueOf(Element data, CellStyle style) {
        if (style.pattern() != null && data.attr("ss:Type").equals("Number")) {
            return style.look().leftOut() ? "" : formats.show(data.text(), style.formatId(), style.pattern());
        }
        Runs text = new Runs();
        append(data, style.look(), text);
        return text.take().replace("T00:00:00.000", "");
    }

    private static void append(Element element, Look outer, Runs text) {
        Look look = switch (nameOf(element)) {
            case "s" -> new Look(true, outer.script(), outer.font());
            case "sup" -> outer.with(Look.Script.SUPER);
            case "sub" -> outer.with(Look.Script.SUB);
            default -> element.hasAttr("html:Face") ? outer.inFont(element.attr("html:Face")) : outer;
        };
        for (Node child : element.childNodes()) {
            if (child instanceof TextNode words) {
                text.add(words.getWholeText(), look);
            } else if (child instanceof Element inner) {
                append(inner, look, text);
            }
        }
    }

    private static String nameOf(Element element) {
        return element.normalName().substring(element.normalName().indexOf(':') + 1);
    }

    private static int number(Element element, String attribute) {
        String value = element.attr(attribute);
        return !value.isEmpty() && value.matches("\\d{1,7}") ? Integer.parseInt(value) : 0;
    }
}
