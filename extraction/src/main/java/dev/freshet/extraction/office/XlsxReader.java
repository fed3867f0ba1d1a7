package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams every sheet of an Excel workbook, hidden ones too. A formula gives the value that was saved with it. */
final class XlsxReader {
    private static final int MAX_COLUMNS = 16_384;
    private static final Pattern RANGE = Pattern.compile("([A-Z]{1,3})(\\d{1,7}):[A-Z]{1,3}(\\d{1,7})");
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final List<String> strings = new ArrayList<>();
    private final Map<Integer, String> patterns = new HashMap<>();
    private final List<Integer> formatByStyle;
    private final CellFormats formats;
    private int row;

    private XlsxReader(Xml workbook, Xml styles) {
        formats = new CellFormats(
                Set.of("1", "true").contains(workbook.at("workbookPr").attribute("date1904")));
        styles.at("numFmts")
                .all("numFmt")
                .forEach(format -> patterns.put(format.number("numFmtId", 0), format.attribute("formatCode")));
        formatByStyle = styles.at("cellXfs").all("xf").stream()
                .map(style -> style.number("numFmtId", 0))
                .toList();
    }

    static Content read(Archive archive, String main) throws IOException {
        Xml workbook = archive.tree(main);
        XlsxReader reader = new XlsxReader(workbook, archive.tree(archive.related(main, "styles")));
        String shared = archive.related(main, "sharedStrings");
        if (archive.has(shared)) {
            archive.scan(shared, "si"::equals, element -> {
                if (element.is("si")) {
                    reader.strings.add(textOf(element));
                }
            });
        }
        Map<String, String> parts = archive.partsById(main);
        Markdown out = new Markdown();
        for (Xml entry : workbook.at("sheets").all("sheet")) {
            // A sheet of macros has no part.
            if (!entry.attribute("r:id").isEmpty()) {
                Sheet sheet = new Sheet();
                reader.row = 0;
                archive.scan(
                        parts.getOrDefault(entry.attribute("r:id"), ""),
                        "row"::equals,
                        element -> reader.visit(element, sheet));
                sheet.write(entry.attribute("name"), out);
            }
        }
        return new Content(out.toString()).type(CsvReader.TYPE);
    }

    private void visit(Xml element, Sheet sheet) {
        if (element.is("row")) {
            row = element.number("r", row + 1);
            int column = -1;
            for (Xml cell : element.all("c")) {
                column = cell.attribute("r").isEmpty() ? column + 1 : columnOf(cell.attribute("r"));
                sheet.set(row, column, valueOf(cell));
            }
        } else if (element.is("mergeCell")) {
            Matcher range = RANGE.matcher(element.attribute("ref"));
            if (range.matches()) {
                sheet.mergeDown(
                        Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)), columnOf(range.group(1)));
            }
        }
    }

    private String valueOf(Xml cell) {
        String value = cell.at("v").text();
        if (value.isEmpty()) {
            // A program that writes formulas may leave it to Excel to work them out.
            String formula =
                    cell.attribute("t").equals("str") ? "" : cell.at("f").text();
            return formula.isEmpty() ? textOf(cell.at("is")) : "=" + formula;
        }
        return switch (cell.attribute("t")) {
            case "s" -> strings.get(Integer.parseInt(value.strip()));
            case "b" -> value.equals("0") || value.equals("false") ? "FALSE" : "TRUE";
            case "d" -> value.replaceFirst("T00:00:00(\\.0+)?Z?$", "");
            case "", "n" -> number(value, cell.number("s", 0));
            default -> unescaped(value);
        };
    }

    private String number(String value, int style) {
        int format = style < formatByStyle.size() ? formatByStyle.get(style) : 0;
        try {
            double number = Double.parseDouble(value);
            return Double.isFinite(number) ? formats.show(number, format, patterns.get(format)) : value;
        } catch (NumberFormatException text) {
            return value;
        }
    }

    /** Without the readings that Japanese cells carry. */
    private static String textOf(Xml string) {
        StringBuilder text = new StringBuilder(string.at("t").text());
        string.all("r").forEach(run -> text.append(run.at("t").text()));
        return unescaped(text.toString());
    }

    private static String unescaped(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : text;
    }

    private static int columnOf(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && Character.isLetter(reference.charAt(i)); i++) {
            column = Math.min(MAX_COLUMNS, column * 26 + Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
        }
        return Math.max(0, column - 1);
    }
}
