package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Cells as people lay them out: with titles above the header, groups over the column names, empty rows and columns, and
 * several tables beneath each other. No cell with text is lost. Not thread-safe.
 */
public final class Sheet {
    private static final int HEADER_WITHIN_ROWS = 30;
    private static final Pattern NUMERIC = Pattern.compile("[^\\p{L}\\d]{0,4}\\d[^\\p{L}]{0,40}");
    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)n/?a|nan|null|none|tbd|#.*|\\P{L}*");

    /** Only those with text, by their number. */
    private final NavigableMap<Integer, List<String>> rows = new TreeMap<>();

    private final BitSet usedColumns = new BitSet();
    private long chars;

    /** Rows and columns count from 0. */
    public void set(int row, int column, String text) {
        String value = Inline.oneLine(text);
        if (!value.isEmpty()) {
            chars += value.length() + 3;
            Markdown.checkSize(chars);
            List<String> cells = rows.computeIfAbsent(row, unused -> new ArrayList<>());
            while (cells.size() <= column) {
                cells.add("");
            }
            cells.set(column, value);
            usedColumns.set(column);
        }
    }

    /** Gives each row of a cell that is merged downwards its value, so that the row can be read alone. */
    public void mergeDown(int firstRow, int lastRow, int column) {
        String value = cell(rows.getOrDefault(firstRow, List.of()), column);
        if (lastRow > firstRow) {
            rows.subMap(firstRow, false, lastRow, true).keySet().forEach(row -> set(row, column, value));
        }
    }

    /** Writes it under its name, unless it is empty. */
    public void write(String name, Markdown out) {
        if (rows.isEmpty()) {
            return;
        }
        out.heading(1, name);
        List<List<String>> table = new ArrayList<>();
        for (List<List<String>> block : blocks()) {
            int header = headerOf(block);
            if (table.isEmpty() || startsAnotherTable(block, header)) {
                out.table(table);
                table = start(block, header, out);
            } else {
                table.addAll(block);
            }
        }
        out.table(table);
    }

    /** The runs of rows between empty ones, without the empty columns. Titles join the run that they stand over. */
    private List<List<List<String>>> blocks() {
        int[] columns = usedColumns.stream().toArray();
        List<List<List<String>>> blocks = new ArrayList<>();
        int previous = Integer.MIN_VALUE;
        for (Map.Entry<Integer, List<String>> row : rows.entrySet()) {
            if (row.getKey() != previous + 1) {
                blocks.add(new ArrayList<>());
            }
            previous = row.getKey();
            List<String> cells = row.getValue();
            blocks.get(blocks.size() - 1)
                    .add(
                            columns.length == usedColumns.length()
                                    ? cells
                                    : Arrays.stream(columns)
                                            .takeWhile(column -> column < cells.size())
                                            .mapToObj(cells::get)
                                            .toList());
        }
        while (blocks.size() > 1
                && blocks.get(0).size() < HEADER_WITHIN_ROWS
                && (blocks.get(0).size() == 1
                        || widest(blocks.get(0)) < 2
                        || isPreamble(blocks.get(0), blocks.get(1)))) {
            blocks.get(0).addAll(blocks.remove(1));
        }
        return blocks;
    }

    private static boolean isPreamble(List<List<String>> block, List<List<String>> next) {
        return block.stream().noneMatch(row -> isFull(row, widest(next)));
    }

    /** The first row that is about as full as any, unless that holds values and the one above has only names. */
    private static int headerOf(List<List<String>> block) {
        long widest = widest(block);
        int header = 0;
        while (!isFull(block.get(header), widest)) {
            header++;
        }
        boolean namesAbove = header > 0 && filled(block.get(header - 1)) > 1 && !hasNumber(block.get(header - 1));
        return namesAbove && hasNumber(block.get(header)) && !isGroups(block.get(header - 1)) ? header - 1 : header;
    }

    private static boolean isFull(List<String> row, long widest) {
        long filled = filled(row);
        return filled >= 0.7 * widest || (row.get(0).isEmpty() && filled == widest - 1 && row.size() == widest);
    }

    /** Whether a block has names over numbers, rather than being more rows of the table above. */
    private static boolean startsAnotherTable(List<List<String>> block, int header) {
        List<String> names = block.get(header);
        return header + 1 < block.size()
                && filled(names) > 1
                && !hasNumber(names)
                && IntStream.range(0, names.size())
                        .anyMatch(column ->
                                !PLACEHOLDER.matcher(names.get(column)).matches()
                                        && isNumber(cell(block.get(header + 1), column)));
    }

    private static List<List<String>> start(List<List<String>> block, int header, Markdown out) {
        List<List<String>> table = new ArrayList<>(block.subList(header, block.size()));
        boolean grouped = header > 0 && isGroups(block.get(header - 1));
        if (grouped) {
            table.set(0, underGroups(block.get(header - 1), block.get(header)));
        }
        for (List<String> title : block.subList(0, grouped ? header - 1 : header)) {
            out.paragraph(String.join(" ", title));
        }
        return table;
    }

    /** Names that each span several columns have gaps between them. */
    private static boolean isGroups(List<String> row) {
        return filled(row) > 1 && filled(row) < row.size();
    }

    private static List<String> underGroups(List<String> groups, List<String> names) {
        List<String> joined = new ArrayList<>();
        String group = "";
        long chars = 0;
        for (int column = 0; column < Math.max(groups.size(), names.size()); column++) {
            group = cell(groups, column).isEmpty() ? group : groups.get(column);
            String name = cell(names, column);
            joined.add(group.equals(name) ? name : group + " " + name);
            chars += group.length();
            Markdown.checkSize(chars);
        }
        return joined;
    }

    private static long widest(List<List<String>> block) {
        return block.stream()
                .limit(HEADER_WITHIN_ROWS)
                .mapToLong(Sheet::filled)
                .max()
                .orElse(0);
    }

    private static long filled(List<String> row) {
        return row.stream().filter(cell -> !cell.isEmpty()).count();
    }

    private static boolean hasNumber(List<String> row) {
        return row.stream().anyMatch(Sheet::isNumber);
    }

    private static boolean isNumber(String cell) {
        return NUMERIC.matcher(cell).matches();
    }

    private static String cell(List<String> row, int column) {
        return column < row.size() ? row.get(column) : "";
    }
}
