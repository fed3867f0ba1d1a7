package dev.freshet.connectors.extract.markdown;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A table with merged cells, on its way to one with a single header row in which each row can be read alone. A cell
 * that spans rows is repeated in each, and a header of several rows is joined from top to bottom. Not thread-safe.
 */
public final class Grid {
    public static final int MAX_HEADER_ROWS = 4;
    public static final int MAX_SPAN = 256;

    private static final Cell EMPTY = new Cell("", -1, -1, -1);

    /** It stands at each place that it covers. */
    private record Cell(String text, int row, int column, int lastRow) {}

    private final List<List<Cell>> rows = new ArrayList<>();
    private int declaredHeaderRows;
    /** A few bytes of spans can stand for any number of cells. Once these are used up, spans are ignored. */
    private int spareCells = 500_000;

    /** @param header whether the file says that it is one */
    public Grid row(boolean header) {
        declaredHeaderRows += header && declaredHeaderRows == rows.size() ? 1 : 0;
        if (!rows.isEmpty()) {
            endRow();
        }
        rows.add(new ArrayList<>());
        return this;
    }

    /** Adds a cell at the next place that no cell from above covers. */
    public Grid cell(String text, int across, int down) {
        List<Cell> row = current();
        while (spareCells > 0 && above(row.size()).lastRow() >= rows.size() - 1) {
            spareCells--;
            row.add(above(row.size()));
        }
        int width = spareCells > 0 ? Math.max(1, Math.min(across, MAX_SPAN)) : 1;
        spareCells -= width - 1;
        int top = rows.size() - 1;
        Cell cell = new Cell(text.strip(), top, row.size(), top + Math.max(1, Math.min(down, 1 << 20)) - 1);
        IntStream.range(0, width).forEach(unused -> row.add(cell));
        return this;
    }

    /** For formats that mark the lower parts of a merged cell, rather than its height. */
    public Grid cellFromAbove(int across) {
        List<Cell> row = current();
        int width = spareCells > 0 ? Math.max(1, Math.min(across, MAX_SPAN)) : 1;
        spareCells -= width - 1;
        IntStream.range(0, width).forEach(unused -> row.add(above(row.size())));
        return this;
    }

    /** The first rows, as far as each is one cell over the whole table. */
    public List<String> titles() {
        return rows.subList(0, top()).stream()
                .map(row -> row.isEmpty() ? "" : row.get(0).text())
                .toList();
    }

    /** The header and then the rows that have any text. */
    public List<List<String>> rows() {
        if (rows.isEmpty()) {
            return List.of();
        }
        int top = top();
        int body = top + headerRows();
        List<List<String>> table = new ArrayList<>();
        table.add(header(top, body));
        IntStream.range(body, rows.size()).forEach(row -> table.add(texts(row)));
        table.removeIf(row -> row.stream().allMatch(String::isEmpty));
        return table;
    }

    /** The rows that have any text, with none taken for a title or a header. */
    public List<List<String>> cells() {
        return IntStream.range(0, rows.size())
                .mapToObj(this::texts)
                .filter(row -> !row.stream().allMatch(String::isEmpty))
                .toList();
    }

    /** How many rows after the titles make up the header. */
    public int headerRows() {
        int top = top();
        int end = top + 1;
        while (end < rows.size() - 1
                && end - top < MAX_HEADER_ROWS
                && ((end < declaredHeaderRows && declaredHeaderRows < rows.size())
                        || dividesSpans(end)
                        || fillsGaps(end))) {
            end++;
        }
        return end - top;
    }

    /** Writes cells that are plain text. */
    public void write(Markdown out) {
        titles().forEach(out::paragraph);
        out.table(rows());
    }

    private int top() {
        if (!rows.isEmpty()) {
            endRow();
        }
        int top = 0;
        while (top < rows.size() - 1 && rows.get(top).stream().distinct().count() < 2) {
            top++;
        }
        return rows.isEmpty() || rows.get(top).stream().distinct().count() < 2 ? 0 : top;
    }

    /** Whether a row names the columns beneath a cell that spans several. */
    private boolean dividesSpans(int row) {
        List<Cell> upper = rows.get(row - 1);
        List<Cell> lower = rows.get(row);
        boolean divides = IntStream.range(1, Math.min(upper.size(), lower.size()))
                .anyMatch(i -> upper.get(i).equals(upper.get(i - 1))
                        && !upper.get(i).text().isEmpty()
                        && !lower.get(i).equals(lower.get(i - 1))
                        && !lower.get(i).text().isEmpty());
        if (!divides) {
            return false;
        }
        List<String> names = texts(row);
        boolean besideTallCell =
                lower.stream().anyMatch(cell -> cell.row() < row && !cell.text().isEmpty());
        boolean repeatsNames = names.stream().distinct().count() < names.size();
        return besideTallCell
                || names.get(0).isEmpty()
                || Cells.namesNumbers(names, texts(row + 1))
                || (!Cells.hasValues(names)
                        && (repeatsNames || upper.get(0).text().isEmpty()));
    }

    /** The same where nothing is merged, and each group is only written over its first column. */
    private boolean fillsGaps(int row) {
        List<String> upper = texts(row - 1);
        List<String> lower = texts(row);
        int first = (int) upper.stream().takeWhile(String::isEmpty).count();
        return IntStream.range(first + 1, lower.size())
                        .anyMatch(i -> Cells.at(upper, i).isEmpty()
                                && !lower.get(i).isEmpty()
                                && !lower.get(i - 1).isEmpty())
                && !Cells.hasValues(upper)
                && (Cells.namesNumbers(lower, texts(row + 1))
                        || (lower.get(0).isEmpty() && first == 0 && !Cells.hasValues(lower)));
    }

    private List<String> header(int top, int end) {
        List<StringBuilder> names = new ArrayList<>();
        int width = rows.subList(top, end).stream().mapToInt(List::size).max().orElse(0);
        IntStream.range(0, width).forEach(unused -> names.add(new StringBuilder()));
        long chars = 0;
        for (int row = top; row < end; row++) {
            boolean spreads = row < end - 1
                    && rows.get(row).stream().distinct().count()
                            == rows.get(row).size();
            String group = "";
            for (int column = 0; column < width; column++) {
                Cell cell = at(row, column);
                boolean named = !at(end - 1, column).text().isEmpty();
                String text = cell.text().isEmpty() && spreads && named ? group : cell.text();
                group = named && cell.lastRow() <= row ? text : "";
                if (!text.isEmpty()
                        && (row == top || !text.equals(at(row - 1, column).text()))) {
                    names.get(column).append(' ').append(text);
                    chars += text.length();
                    Markdown.checkSize(chars);
                }
            }
        }
        return names.stream().map(name -> name.toString().strip()).toList();
    }

    private List<String> texts(int row) {
        List<Cell> cells = rows.get(row);
        return IntStream.range(0, cells.size())
                .mapToObj(column ->
                        cells.get(column).column() == column ? cells.get(column).text() : "")
                .toList();
    }

    /** Cells from above may reach into the row beyond its own last one. */
    private void endRow() {
        List<Cell> row = current();
        int end = rows.size() < 2 || spareCells <= 0
                ? 0
                : rows.get(rows.size() - 2).size();
        while (end > row.size() && above(end - 1).lastRow() < rows.size() - 1) {
            end--;
        }
        while (row.size() < end) {
            spareCells--;
            row.add(above(row.size()).lastRow() >= rows.size() - 1 ? above(row.size()) : EMPTY);
        }
    }

    private List<Cell> current() {
        return rows.get(rows.size() - 1);
    }

    private Cell above(int column) {
        return at(rows.size() - 2, column);
    }

    private Cell at(int row, int column) {
        return row >= 0 && column < rows.get(row).size() ? rows.get(row).get(column) : EMPTY;
    }
}
