package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Cells;
import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes one table of a sheet: its titles as text, and its rows under one header, without the empty columns. */
final class SheetTable {
    private final Map<List<Integer>, Area> mergesByStart = new HashMap<>();
    private final Markdown out;
    private boolean anyWritten;

    SheetTable(List<Area> merges, Markdown out) {
        merges.stream()
                .filter(area -> area.lastColumn() > area.firstColumn())
                .forEach(area -> mergesByStart.put(List.of(area.firstRow(), area.firstColumn()), area));
        this.out = out;
    }

    void write(List<Row> rows) {
        if (anyWritten && rows.size() < SheetLayout.HEADER_WITHIN_ROWS && SheetLayout.widest(rows) < 2) {
            rows.forEach(this::line);
            return;
        }
        anyWritten = true;
        int header = SheetLayout.headerOf(rows);
        int top = header;
        while (top > 0 && header - top < Grid.MAX_HEADER_ROWS - 1 && isGroups(rows.get(top - 1), rows.get(top))) {
            top--;
        }
        rows.subList(0, top).forEach(this::line);
        List<Row> table = rows.subList(top, rows.size());
        int[] columns = Row.columnsOf(table).stream().toArray();
        Grid head = new Grid();
        for (int i = 0; i < Math.min(table.size(), Grid.MAX_HEADER_ROWS + 1); i++) {
            addTo(head.row(top + i <= header), table.get(i), columns);
        }
        List<String> titles = head.titles();
        titles.forEach(out::paragraph);
        List<List<String>> texts = new ArrayList<>(List.of(head.rows().get(0)));
        table.stream().skip(titles.size() + (long) head.headerRows()).forEach(row -> texts.add(cellsOf(row, columns)));
        out.table(texts);
    }

    /** Names that each span several columns are merged, or have gaps between them. A title starts at the left. */
    private boolean isGroups(Row row, Row below) {
        if (row.number() + 1 != below.number() || Cells.hasValues(row.cells()) || Cells.hasValues(below.cells())) {
            return false;
        }
        int first = row.firstColumn();
        if (row.filled() == 1) {
            return first > below.firstColumn() && mergesByStart.containsKey(List.of(row.number(), first));
        }
        return row.filled() < row.cells().size() - Math.min(first, below.firstColumn())
                || mergesByStart.containsKey(List.of(row.number(), row.cells().size() - 1));
    }

    private void addTo(Grid grid, Row row, int[] columns) {
        int end;
        for (int i = 0; i < columns.length; i = end) {
            Area merge = mergesByStart.get(List.of(row.number(), columns[i]));
            end = i + 1;
            while (merge != null
                    && end < columns.length
                    && end - i < Grid.MAX_SPAN
                    && columns[end] <= merge.lastColumn()
                    && row.cell(columns[end]).isEmpty()) {
                end++;
            }
            grid.cell(row.cell(columns[i]), end - i, 1);
        }
    }

    private void line(Row row) {
        out.paragraph(String.join(" ", row.cells()));
    }

    private static List<String> cellsOf(Row row, int[] columns) {
        return columns[columns.length - 1] == columns.length - 1
                ? row.cells()
                : Arrays.stream(columns)
                        .takeWhile(column -> column < row.cells().size())
                        .mapToObj(row::cell)
                        .toList();
    }
}
