package dev.freshet.extraction.table;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Reads Excel 2003's XML, which many programs export under the name .xls. Its parser knows no entities of a DTD. */
public final class XmlSpreadsheetReader {
    private static final int MAX_COLUMNS = 256;
    private static final Pattern ROOT = Pattern.compile(
            "(?:\\s*+<\\?[^>]*+>){0,3}\\s*+<(?:ss:)?Workbook\\s[^>]*?urn:schemas-microsoft-com:office:spreadsheet");

    private XmlSpreadsheetReader() {}

    public static boolean recognises(String text) {
        return ROOT.matcher(text).region(0, Math.min(text.length(), 2048)).lookingAt();
    }

    public static Content read(String text) {
        Markdown out = new Markdown();
        for (Element worksheet : Jsoup.parse(text, Parser.xmlParser()).select("*|Workbook > *|Worksheet")) {
            Sheet sheet = new Sheet();
            int row = 0;
            for (Element cells : worksheet.select("> *|Table > *|Row")) {
                row = Math.max(row + 1, number(cells, "ss:Index"));
                int column = 0;
                for (Element cell : cells.children()) {
                    column = Math.max(column + 1, Math.min(MAX_COLUMNS, number(cell, "ss:Index")));
                    sheet.set(row, column, cell.text().replace("T00:00:00.000", ""));
                    column = Math.max(column, Math.min(MAX_COLUMNS, column + number(cell, "ss:MergeAcross")));
                }
            }
            sheet.write(worksheet.attr("ss:Name"), out);
        }
        return new Content(out.toString()).type(CsvReader.TYPE);
    }

    private static int number(Element element, String attribute) {
        String value = element.attr(attribute);
        return value.matches("\\d{1,7}") ? Integer.parseInt(value) : 0;
    }
}
