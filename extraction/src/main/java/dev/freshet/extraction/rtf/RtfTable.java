package dev.freshet.extraction.rtf;

import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.extract.markdown.StyledText;
import dev.freshet.extraction.table.MeasuredTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Collects a table's rows. The edges of a row's cells may be defined before its text, or after it. */
final class RtfTable {
    private final MeasuredTable rows = new MeasuredTable();
    private final List<MeasuredTable.Cell> defined = new ArrayList<>();
    private final List<String> cells = new ArrayList<>();
    private final StringBuilder cell = new StringBuilder();
    private MeasuredTable.Merge merge = MeasuredTable.Merge.NONE;
    private boolean header;

    /** Takes any control word, and heeds those that define a row. */
    void define(String word, int argument) {
        switch (word) {
            case "trowd" -> {
                defined.clear();
                header = false;
            }
            case "trhdr" -> header = true;
            case "clmrg" -> merge = MeasuredTable.Merge.LEFT;
            case "clvmrg" -> merge = MeasuredTable.Merge.ABOVE;
            case "cellx" -> {
                defined.add(new MeasuredTable.Cell("", argument, merge));
                merge = MeasuredTable.Merge.NONE;
            }
            default -> {}
        }
    }

    void paragraph(String label, String text) {
        cell.append(label.equals(Markdown.BULLET) ? "" : label)
                .append(' ')
                .append(text)
                .append('\n');
    }

    void endCell() {
        cells.add(cell.toString());
        cell.setLength(0);
    }

    void endRow() {
        if (!cells.isEmpty()) {
            rows.add(IntStream.range(0, cells.size()).mapToObj(this::measured).toList(), header);
            cells.clear();
        }
    }

    void writeTo(StyledText out) {
        if (!cell.isEmpty()) {
            endCell();
        }
        endRow();
        rows.writeTo(out);
    }

    private MeasuredTable.Cell measured(int index) {
        return index < defined.size()
                ? new MeasuredTable.Cell(
                        cells.get(index),
                        defined.get(index).rightEdge(),
                        defined.get(index).merge())
                : new MeasuredTable.Cell(cells.get(index), 0, MeasuredTable.Merge.NONE);
    }
}
