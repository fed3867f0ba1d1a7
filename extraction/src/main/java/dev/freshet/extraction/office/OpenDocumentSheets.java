package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.util.ArrayList;
import java.util.List;

/** Takes an OpenDocument spreadsheet row by row. Its cells hold their text as it is displayed. */
final class OpenDocumentSheets {
    private static final int MAX_COLUMNS = 16_384;
    private static final int MAX_ROWS = 1 << 24;

    private record Merge(int firstRow, int lastRow, int column) {}

    private final Markdown out = new Markdown();
    private final List<Merge> merges = new ArrayList<>();
    private Sheet sheet = new Sheet();
    private String name = "";
    private int row;

    void start(String nextName) {
        merges.forEach(merge -> sheet.mergeDown(merge.firstRow(), merge.lastRow(), merge.column()));
        sheet.write(name, out);
        merges.clear();
        sheet = new Sheet();
        name = nextName;
        row = 0;
    }

    /** A sheet ends with a million empty rows in one element, which must cost nothing. */
    void row(Xml cells) {
        int nextRow = Math.min(MAX_ROWS, row + cells.number("number-rows-repeated", 1));
        int column = 0;
        for (Xml cell : cells.children().stream().filter(Xml::exists).toList()) {
            int nextColumn = Math.min(MAX_COLUMNS, column + cell.number("number-columns-repeated", 1));
            String text = Inline.oneLine(OpenDocumentText.textOf(cell));
            for (int down = row; down < nextRow && !text.isEmpty(); down++) {
                for (int across = column; across < nextColumn; across++) {
                    sheet.set(down, across, text);
                }
            }
            if (cell.number("number-rows-spanned", 1) > 1) {
                merges.add(new Merge(row, row + cell.number("number-rows-spanned", 1) - 1, column));
            }
            column = nextColumn;
        }
        row = nextRow;
    }

    Content finish() {
        start("");
        return new Content(out.toString()).type(CsvReader.TYPE);
    }
}
