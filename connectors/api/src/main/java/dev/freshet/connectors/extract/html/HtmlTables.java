package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/** Lays one document's tables out on a grid. */
final class HtmlTables {
    /** A few bytes of spans can stand for any number of cells. Once these are used up, spans are ignored. */
    private int spareCells = 500_000;

    /** Whether it only arranges the page, so that its cells are better read as blocks. */
    static boolean isLayout(Element table) {
        List<List<Element>> rows = rowsOf(table);
        if (table.attr("role").equals("presentation") || rows.stream().allMatch(row -> row.size() < 2)) {
            return true;
        }
        // A note beside its icon.
        if (rows.size() <= 2
                && rows.get(0).size() == 2
                && !rows.get(0).get(0).hasText()
                && rows.get(0).get(0).selectFirst("img") != null) {
            return true;
        }
        boolean hasHeader = rows.get(0).stream().anyMatch(cell -> cell.nameIs("th"));
        return !hasHeader
                && (rows.size() < 2
                        || table.stream()
                                .skip(1)
                                .anyMatch(inner ->
                                        inner.nameIs("table") || inner.nameIs("pre") || HtmlWriter.isHeading(inner)));
    }

    /** @param inline gives a cell's Markdown */
    void write(Element table, Markdown out, Function<Element, String> inline) {
        table.children().stream()
                .filter(child -> child.nameIs("caption"))
                .forEach(caption -> out.inlineParagraph(inline.apply(caption)));
        List<List<Element>> rows = rowsOf(table);
        int first = 0;
        for (; first < rows.size() - 1 && rows.get(first).size() < 2; first++) {
            rows.get(first).forEach(title -> out.inlineParagraph(inline.apply(title)));
        }
        rows = rows.subList(first, rows.size());
        long headers = rows.stream()
                .takeWhile(row -> row.stream().allMatch(cell -> cell.nameIs("th")))
                .count();
        List<List<String>> grid = grid(rows, headers, inline);
        if (headers == 2 && grid.size() > 2) {
            List<String> groups = grid.remove(0);
            grid.set(0, joined(groups, grid.get(0)));
        }
        grid.removeIf(row -> row.stream().allMatch(String::isEmpty));
        out.inlineTable(grid);
    }

    /** A cell that spans rows is repeated in each, so that a row can be read alone. So is a header over columns. */
    private List<List<String>> grid(List<List<Element>> rows, long headers, Function<Element, String> inline) {
        List<List<String>> grid = new ArrayList<>();
        Map<Integer, NavigableMap<Integer, String>> below = new HashMap<>();
        for (int row = 0; row < rows.size(); row++) {
            NavigableMap<Integer, String> cells = below.computeIfAbsent(row, unused -> new TreeMap<>());
            int column = 0;
            for (Element cell : rows.get(row)) {
                while (cells.containsKey(column)) {
                    column++;
                }
                String text = inline.apply(cell);
                int across = Math.max(1, Math.min(number(cell.attr("colspan"), 1), 100));
                int down = Math.max(1, Math.min(number(cell.attr("rowspan"), 1), rows.size() - row));
                long cost = (long) (column + across) * (down - 1) + across - 1;
                if (cost > spareCells) {
                    across = 1;
                    down = 1;
                } else {
                    spareCells -= (int) cost;
                }
                for (int i = 0; i < down * across; i++) {
                    below.computeIfAbsent(row + i / across, unused -> new TreeMap<>())
                            .put(column + i % across, i % across == 0 || row < headers ? text : "");
                }
            }
            grid.add(IntStream.range(0, cells.isEmpty() ? 0 : cells.lastKey() + 1)
                    .mapToObj(index -> cells.getOrDefault(index, ""))
                    .toList());
            below.remove(row);
        }
        return grid;
    }

    private static List<String> joined(List<String> groups, List<String> names) {
        List<String> joined = new ArrayList<>();
        long chars = 0;
        for (int i = 0; i < Math.max(groups.size(), names.size()); i++) {
            String group = i < groups.size() ? groups.get(i) : "";
            String name = i < names.size() ? names.get(i) : "";
            chars += group.length() + name.length();
            Markdown.checkSize(chars);
            joined.add(group.equals(name) ? name : group + " " + name);
        }
        return joined;
    }

    private static List<List<Element>> rowsOf(Element table) {
        return table.children().stream()
                .flatMap(child -> child.nameIs("tr") ? Stream.of(child) : child.children().stream())
                .filter(row -> row.nameIs("tr") && !HtmlWriter.isUnseen(row))
                .map(row -> row.children().stream()
                        .filter(cell -> (cell.nameIs("td") || cell.nameIs("th")) && !HtmlWriter.isUnseen(cell))
                        .toList())
                .toList();
    }

    static int number(String attribute, int otherwise) {
        return !attribute.isEmpty() && attribute.matches("\\d{1,6}") ? Integer.parseInt(attribute) : otherwise;
    }
}
