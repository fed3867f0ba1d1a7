package dev.freshet.extraction.markup;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads reStructuredText's grid, simple and list tables into rows. */
final class RstTables {
    private static final Pattern GRID_RULE = Pattern.compile("\\+[-=][-=+]++");
    private static final Pattern SIMPLE_RULE = Pattern.compile("=++ ++=[= ]*+");
    private static final Pattern COLUMN = Pattern.compile("=++");
    private static final Pattern LIST_CELL = Pattern.compile("(\\* ++)? {0,4}-(?: |$)");

    private RstTables() {}

    static boolean startsTable(String line) {
        return GRID_RULE.matcher(line).matches() || SIMPLE_RULE.matcher(line).matches();
    }

    /** Gives the line after the table. */
    static int write(List<String> lines, int start, Consumer<List<List<String>>> table) {
        List<List<StringBuilder>> rows = new ArrayList<>();
        int end = lines.get(start).startsWith("+") ? grid(lines, start, rows) : simple(lines, start, rows);
        table.accept(finished(rows));
        return end;
    }

    static List<List<String>> listRows(List<String> lines) {
        List<List<StringBuilder>> rows = new ArrayList<>();
        for (String line : lines) {
            Matcher mark = LIST_CELL.matcher(line);
            boolean startsCell = mark.lookingAt();
            if (rows.isEmpty() || (startsCell && mark.group(1) != null)) {
                rows.add(new ArrayList<>());
            }
            int cells = rows.get(rows.size() - 1).size();
            append(rows, startsCell ? cells : Math.max(0, cells - 1), startsCell ? line.substring(mark.end()) : line);
        }
        return finished(rows);
    }

    private static int grid(List<String> lines, int start, List<List<StringBuilder>> rows) {
        int at = start;
        for (;
                at < lines.size()
                        && (lines.get(at).startsWith("+") || lines.get(at).startsWith("|"));
                at++) {
            if (GRID_RULE.matcher(lines.get(at)).matches()) {
                rows.add(new ArrayList<>());
            } else {
                String[] cells = lines.get(at).substring(1).split("\\|", 0);
                for (int column = 0; column < cells.length; column++) {
                    append(rows, column, cells[column]);
                }
            }
        }
        return at;
    }

    private static int simple(List<String> lines, int start, List<List<StringBuilder>> rows) {
        int[] columns = COLUMN.matcher(lines.get(start))
                .results()
                .mapToInt(MatchResult::start)
                .toArray();
        for (int at = start + 1; at < lines.size(); at++) {
            String line = lines.get(at);
            if (SIMPLE_RULE.matcher(line).matches()) {
                if (at + 1 == lines.size() || lines.get(at + 1).isEmpty()) {
                    return at + 1;
                }
            } else if (!line.matches("[- ]*+")) {
                if (rows.isEmpty()
                        || !line.substring(0, Math.min(line.length(), columns[1]))
                                .isBlank()) {
                    rows.add(new ArrayList<>());
                }
                for (int i = 0; i < columns.length && columns[i] < line.length(); i++) {
                    int end = i + 1 < columns.length ? Math.min(columns[i + 1], line.length()) : line.length();
                    append(rows, i, line.substring(columns[i], end));
                }
            }
        }
        return lines.size();
    }

    private static void append(List<List<StringBuilder>> rows, int column, String text) {
        List<StringBuilder> row = rows.get(rows.size() - 1);
        while (row.size() <= column) {
            row.add(new StringBuilder());
        }
        row.get(column).append(' ').append(text);
    }

    private static List<List<String>> finished(List<List<StringBuilder>> rows) {
        return rows.stream()
                .map(row -> row.stream().map(cell -> cell.toString().strip()).toList())
                .filter(row -> row.stream().anyMatch(cell -> !cell.isEmpty()))
                .toList();
    }
}
