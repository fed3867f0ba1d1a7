package dev.freshet.connectors.extract.html;

import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/** Lays one document's tables out on a grid. */
final class HtmlTables {
    /** A few bytes of spans can stand for any number of cells. Once these are used up, spans are ignored. */
    private long spareCells = 2_000_000;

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
                .filter(child -> child.nameIs("caption") && !HtmlWriter.isUnseen(child))
                .forEach(caption -> out.inlineParagraph(inline.apply(caption)));
        Grid grid = new Grid();
        for (List<Element> row : rowsOf(table)) {
            grid.row(row.stream().allMatch(HtmlTables::isHeader));
            for (Element cell : row) {
                boolean spans = spareCells > 0;
                grid.cell(
                        inline.apply(cell),
                        spans ? number(cell.attr("colspan"), 1) : 1,
                        spans ? number(cell.attr("rowspan"), 1) : 1);
            }
        }
        List<List<String>> rows = grid.rows();
        spareCells -= rows.stream().mapToInt(List::size).sum();
        grid.titles().forEach(out::inlineParagraph);
        out.inlineTable(rows);
    }

    private static boolean isHeader(Element cell) {
        return cell.nameIs("th")
                || Stream.iterate(cell, Objects::nonNull, Element::parent)
                        .limit(3)
                        .anyMatch(outer -> outer.nameIs("thead"));
    }

    private static List<List<Element>> rowsOf(Element table) {
        return table.children().stream()
                .filter(child -> !HtmlWriter.isUnseen(child))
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
