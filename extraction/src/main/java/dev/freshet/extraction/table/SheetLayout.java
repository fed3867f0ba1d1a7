package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Cells;
import dev.freshet.connectors.extract.markdown.Grid;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the tables on a sheet, beneath and beside each other. Each comes with the titles above it. No cell is lost. */
final class SheetLayout {
    static final int HEADER_WITHIN_ROWS = 30;

    private static final int MAX_SPLITS = 16;
    private static final Pattern TOTAL = Pattern.compile("(?i).*\\b(?:(?:sub)?totals?|sum|summe|gesamt)\\b.*");

    private final List<Area> declared;

    SheetLayout(List<Area> declared) {
        this.declared = declared;
    }

    List<List<Row>> tablesOf(List<Row> rows) {
        List<List<Row>> tables = new ArrayList<>();
        divide(rows, tables, 0);
        return tables;
    }

    private void divide(List<Row> rows, List<List<Row>> tables, int splits) {
        for (List<Row> band : stacked(rows)) {
            int gap = splits == MAX_SPLITS ? -1 : gapIn(band);
            if (gap < 0) {
                tables.addAll(atInnerHeaders(band));
            } else {
                divide(only(band, 0, gap), tables, splits + 1);
                divide(only(band, gap, Integer.MAX_VALUE), tables, splits + 1);
            }
        }
    }

    /** An empty row ends a table only if what follows has a header of its own. */
    private static List<List<Row>> stacked(List<Row> rows) {
        List<List<Row>> tables = new ArrayList<>();
        List<Row> table = new ArrayList<>();
        List<Row> waiting = new ArrayList<>();
        List<List<Row>> blocks = blocks(rows);
        for (int i = 0; i < blocks.size(); i++) {
            List<Row> block = blocks.get(i);
            boolean leadsIn = table.isEmpty() && i + 1 < blocks.size() && isPreamble(block, blocks.get(i + 1));
            boolean titled = !waiting.isEmpty();
            waiting.addAll(block);
            if (leadsIn || (widest(block) < 2 && (table.isEmpty() || widest(table) > 1))) {
                continue;
            }
            if (!table.isEmpty() && startsAnother(block, titled, table)) {
                tables.add(table);
                table = new ArrayList<>();
            }
            table.addAll(waiting);
            waiting.clear();
        }
        tables.add(table);
        tables.add(waiting);
        tables.removeIf(List::isEmpty);
        return tables;
    }

    /** The runs of rows between empty ones. */
    private static List<List<Row>> blocks(List<Row> rows) {
        List<List<Row>> blocks = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= rows.size(); i++) {
            if (i == rows.size() || rows.get(i).number() != rows.get(i - 1).number() + 1) {
                blocks.add(rows.subList(start, i));
                start = i;
            }
        }
        return blocks;
    }

    /** A few short lines such as "Exported, 2 May", rather than a narrow table. */
    private static boolean isPreamble(List<Row> block, List<Row> next) {
        if (block.size() == 1) {
            return true;
        }
        int widest = widest(next);
        if (block.size() >= HEADER_WITHIN_ROWS || block.stream().anyMatch(row -> isFull(row, widest))) {
            return false;
        }
        List<Row> body = block.subList(headerOf(block), block.size());
        return body.size() < 2
                || !(standsOut(body, 0)
                        || (body.size() > 2
                                && body.stream()
                                        .skip(1)
                                        .allMatch(row ->
                                                Cells.namesNumbers(body.get(0).cells(), row.cells()))));
    }

    private static boolean startsAnother(List<Row> block, boolean afterTitle, List<Row> table) {
        int at = headerOf(block);
        Row names = block.get(at);
        if (names.declared()) {
            return true;
        }
        if (at + 1 == block.size() || names.filled() < 2) {
            return false;
        }
        Row next = block.get(at + 1);
        Row known = table.get(headerOf(table));
        Row last = table.get(table.size() - 1);
        boolean titled = afterTitle || at > 0;
        boolean otherColumns = names.cells().size()
                        > Math.max(known.cells().size(), last.cells().size())
                || (names.cells().size()
                                < Math.min(known.cells().size(), last.cells().size())
                        && next.cells().size() == names.cells().size());
        if (Cells.hasValues(names.cells())) {
            // Sizes or dates can name columns, but a row that stands out with numbers is more often a subtotal.
            return standsOut(block, at)
                    && !TOTAL.matcher(names.cell(names.firstColumn())).matches()
                    && (titled || otherColumns || isDates(names));
        }
        return standsOut(block, at)
                || Cells.namesNumbers(names.cells(), next.cells())
                || (otherColumns && (titled || block.size() > 2))
                || (Cells.namesNumbers(names.cells(), last.cells()) && !Cells.hasValues(next.cells()));
    }

    /** Whether its numbers are all dates. */
    private static boolean isDates(Row row) {
        List<String> numbers = row.cells().stream().filter(Cells::isNumber).toList();
        return numbers.size() > 1
                && numbers.stream()
                        .allMatch(number -> number.matches("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{4}-\\d\\d"));
    }

    private static boolean standsOut(List<Row> rows, int at) {
        Row row = rows.get(at);
        int end = Math.min(rows.size(), at + Grid.MAX_HEADER_ROWS);
        return row.declared()
                || (row.filled() > 1
                        && row.isMarked()
                        && rows.subList(at + 1, end).stream().anyMatch(below -> !below.isMarked()));
    }

    /** With no empty row before it, a header must both stand out and have names where the row above has numbers. */
    private static List<List<Row>> atInnerHeaders(List<Row> rows) {
        List<List<Row>> tables = new ArrayList<>();
        int start = 0;
        for (int i = headerOf(rows) + 2; i < rows.size() - 1; i++) {
            Row row = rows.get(i);
            if (!row.declared() && !row.isMarked()) {
                continue;
            }
            boolean titled = rows.get(i - 1).filled() == 1 && rows.get(i - 1).isMarked();
            int from = titled ? i - 1 : i;
            Row above = rows.get(from - 1);
            boolean names = standsOut(rows, i)
                    && !Cells.hasValues(row.cells())
                    && (titled
                            || Cells.namesNumbers(row.cells(), above.cells())
                            || (!above.isMarked()
                                    && Cells.namesNumbers(
                                            row.cells(), rows.get(i + 1).cells())));
            if (from > start + 1 && (row.declared() || names) && widest(rows.subList(start, from)) > 1) {
                tables.add(rows.subList(start, from));
                start = from;
            }
        }
        tables.add(rows.subList(start, rows.size()));
        return tables;
    }

    /** The first column of a table that stands to the right of another, or -1. An empty column may also be a spacer. */
    private int gapIn(List<Row> rows) {
        BitSet used = Row.columnsOf(rows);
        int first = used.nextSetBit(0);
        for (Area table : declared) {
            boolean besideAnother = declared.stream()
                    .anyMatch(other -> other.lastColumn() < table.firstColumn()
                            && other.lastColumn() >= first
                            && overlaps(other, rows));
            if (besideAnother && table.firstColumn() < used.length() && overlaps(table, rows)) {
                return table.firstColumn();
            }
        }
        int tried = 0;
        for (int start = used.nextSetBit(used.nextClearBit(first));
                start > 0 && tried++ < MAX_SPLITS;
                start = used.nextSetBit(used.nextClearBit(start))) {
            if (areApart(only(rows, 0, start), only(rows, start, used.nextClearBit(start)), start)) {
                return start;
            }
        }
        return -1;
    }

    private static boolean overlaps(Area area, List<Row> rows) {
        return area.firstRow() <= rows.get(rows.size() - 1).number()
                && area.lastRow() >= rows.get(0).number();
    }

    /** Tables of their own differ in height, or each has its own column of names. */
    private static boolean areApart(List<Row> leftRows, List<Row> rightRows, int rightStart) {
        List<Row> left = leftRows.stream().filter(row -> row.filled() > 1).toList();
        List<Row> right = rightRows.stream().filter(row -> row.filled() > 1).toList();
        if (left.size() < 2 || right.size() < 2) {
            return false;
        }
        Row leftHeader = left.get(0);
        Row rightHeader = right.get(0);
        Set<Integer> leftNumbers = leftRows.stream().map(Row::number).collect(Collectors.toSet());
        if (right.stream().filter(row -> !leftNumbers.contains(row.number())).count() > 0
                && rightRows.get(rightRows.size() - 1).number()
                        > leftRows.get(leftRows.size() - 1).number()) {
            return true;
        }
        List<Row> body = right.subList(1, right.size());
        boolean named = body.stream()
                                .map(row -> row.cell(rightStart))
                                .filter(cell -> !cell.isEmpty() && (!Cells.isNumber(cell) || Cells.isYear(cell)))
                                .count()
                        * 2
                > body.size();
        boolean endsEarly = leftRows.stream()
                        .filter(row -> row.filled() > 1
                                && row.number()
                                        > rightRows.get(rightRows.size() - 1).number())
                        .count()
                > 1;
        boolean sameNames = rightHeader.cells().stream()
                        .anyMatch(name -> !name.isEmpty() && leftHeader.cells().contains(name))
                && !rightHeader.cell(rightStart).equals(leftHeader.cell(leftHeader.firstColumn()));
        return named || (endsEarly && !sameNames);
    }

    /** The first row that is about as full as any, unless that holds values and the one above has only names. */
    static int headerOf(List<Row> rows) {
        int widest = widest(rows);
        int header = 0;
        while (!isFull(rows.get(header), widest) && !rows.get(header).declared()) {
            header++;
        }
        if (header == 0 || rows.get(header).declared()) {
            return header;
        }
        Row above = rows.get(header - 1);
        boolean besideCorner =
                widest == 2 && above.firstColumn() > rows.get(header).firstColumn();
        boolean namesAbove = (above.filled() > 1 || besideCorner) && !Cells.hasValues(above.cells());
        boolean holdsValues = Cells.hasValues(rows.get(header).cells());
        boolean adjoins = above.number() + 1 == rows.get(header).number();
        return namesAbove
                        && (holdsValues
                                || (adjoins
                                        && above.isMarked()
                                        && !rows.get(header).isMarked()))
                ? header - 1
                : header;
    }

    /** A header with an empty corner is full too. */
    private static boolean isFull(Row row, int widest) {
        int filled = row.filled();
        return filled >= 0.7 * widest
                || (filled > 1
                        && filled == widest - 1
                        && row.firstColumn() > 0
                        && row.firstColumn() + filled == row.cells().size());
    }

    static int widest(List<Row> rows) {
        return rows.stream()
                .limit(HEADER_WITHIN_ROWS)
                .mapToInt(Row::filled)
                .max()
                .orElse(0);
    }

    private static List<Row> only(List<Row> rows, int from, int to) {
        return rows.stream()
                .map(row -> row.only(from, to))
                .filter(row -> !row.cells().isEmpty())
                .toList();
    }
}
