package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.table.Area;
import dev.freshet.extraction.table.CsvReader;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Takes an OpenDocument spreadsheet row by row. Its cells hold their text as it is displayed. */
final class OpenDocumentSheets {
    private static final int MAX_ROWS = 1 << 24;

    private final Markdown out = new Markdown();
    private final OpenDocumentStyles styles;
    private final OpenDocumentText text;
    /** The style of each column's cells, where they name none. */
    private final List<String> columnStyles = new ArrayList<>();

    private Sheet sheet = new Sheet();
    private String name = "";
    private int row;

    OpenDocumentSheets(OpenDocumentStyles styles, OpenDocumentText text) {
        this.styles = styles;
        this.text = text;
    }

    void start(String nextName) {
        sheet.write(name, out);
        columnStyles.clear();
        sheet = new Sheet();
        name = nextName;
        row = 0;
    }

    void column(Xml column) {
        int count = Math.min(Area.MAX_COLUMNS - columnStyles.size(), column.number("number-columns-repeated", 1));
        columnStyles.addAll(Collections.nCopies(count, column.attribute("default-cell-style-name")));
    }

    void shapes(Xml shapes) throws IOException {
        text.write(shapes, new StyledText(sheet.drawings()));
    }

    /** A sheet ends with a million empty rows in one element, which must cost nothing. */
    void row(Xml cells) throws IOException {
        int nextRow = Math.min(MAX_ROWS, row + cells.number("number-rows-repeated", 1));
        int column = 0;
        for (Xml cell : cells.children()) {
            if (cell.exists()) {
                int nextColumn = Math.min(Area.MAX_COLUMNS, column + cell.number("number-columns-repeated", 1));
                for (int across = column;
                        across < nextColumn && !cell.children().isEmpty();
                        across++) {
                    if (!fill(cell, cells, across, nextRow)) {
                        break;
                    }
                }
                if (cell.at("annotation").exists()) {
                    sheet.note(row, column, text.textOf(cell.at("annotation"), Map.of()));
                }
                int down = cell.number("number-rows-spanned", 1);
                int across = cell.number("number-columns-spanned", 1);
                if (down > 1 || across > 1) {
                    sheet.merge(new Area(row, row + down - 1, column, column + across - 1));
                }
                column = nextColumn;
            }
        }
        text.writeAnchored(new StyledText(sheet.drawings()));
        row = nextRow;
    }

    /** Whether the cell shows any text. */
    private boolean fill(Xml cell, Xml cells, int column, int nextRow) {
        String usual =
                cells.attributes().getOrDefault("default-cell-style-name", XlsxReader.at(columnStyles, column, ""));
        Map<String, String> properties =
                styles.within(Map.of(), "table-cell", cell.attributes().getOrDefault("style-name", usual));
        String shown = Inline.oneLine(text.textOf(cell, properties));
        for (int down = row; down < nextRow && !shown.isEmpty(); down++) {
            sheet.set(down, column, shown, OpenDocumentStyles.isMarked(properties));
        }
        return !shown.isEmpty();
    }

    Content finish() {
        start("");
        return new Content(out.toString()).type(CsvReader.TYPE);
    }
}
