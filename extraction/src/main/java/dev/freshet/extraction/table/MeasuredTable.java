package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.connectors.extract.markdown.StyledText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A table whose cells have edges instead of spans, as in RTF and Word 97. Not thread-safe. */
public final class MeasuredTable {
    /** Edges this close, in twentieths of a point, are the same one. */
    private static final int TOLERANCE = 40;

    /** Whether a cell is a further part of the one before it or above it. */
    public enum Merge {
        NONE,
        LEFT,
        ABOVE
    }

    public record Cell(String text, int rightEdge, Merge merge) {}

    private record MeasuredRow(List<Cell> cells, boolean header) {}

    private final List<MeasuredRow> rows = new ArrayList<>();

    public void add(List<Cell> cells, boolean header) {
        List<Cell> joined = new ArrayList<>();
        for (Cell cell : cells) {
            if (cell.merge() == Merge.LEFT && !joined.isEmpty()) {
                Cell left = joined.remove(joined.size() - 1);
                joined.add(new Cell(left.text() + " " + cell.text(), cell.rightEdge(), left.merge()));
            } else {
                joined.add(cell);
            }
        }
        rows.add(new MeasuredRow(joined, header));
    }

    /** Writes the rows so far, if there are any, and starts anew. */
    public void writeTo(StyledText out) {
        if (rows.isEmpty()) {
            return;
        }
        // The fullest row gives the columns. Rows with as many cells follow it, wherever their edges are.
        List<Cell> columns = Collections.max(
                        rows, Comparator.comparingInt(row -> row.cells().size()))
                .cells();
        Grid grid = new Grid();
        for (MeasuredRow row : rows) {
            grid.row(row.header());
            int column = 0;
            int spare = columns.size() - row.cells().size();
            for (Cell cell : row.cells()) {
                int span = 1;
                while (spare > 0
                        && cell.rightEdge() != 0
                        && columns.get(column + span).rightEdge() <= cell.rightEdge() + TOLERANCE) {
                    span++;
                    spare--;
                }
                column += span;
                if (cell.merge() == Merge.ABOVE && cell.text().isBlank()) {
                    grid.cellFromAbove(span);
                } else {
                    grid.cell(cell.text(), span, 1);
                }
            }
        }
        out.table(grid);
        rows.clear();
    }
}
