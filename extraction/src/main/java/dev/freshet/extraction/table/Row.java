package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Cells;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * A row of a sheet, or some of its columns.
 *
 * @param number in the sheet
 * @param cells with nothing after the last that has text
 * @param marked the cells that are bold or shaded
 * @param declared whether the file says that it is a table's header
 */
record Row(int number, List<String> cells, BitSet marked, boolean declared) {
    int filled() {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isEmpty() ? 0 : 1;
        }
        return filled;
    }

    String cell(int column) {
        return Cells.at(cells, column);
    }

    int firstColumn() {
        return (int) cells.stream().takeWhile(String::isEmpty).count();
    }

    /** Whether it stands out as a whole. */
    boolean isMarked() {
        return !marked.isEmpty() && marked.cardinality() == filled();
    }

    /** The same row with only those columns filled. The others keep their places. */
    Row only(int from, int to) {
        List<String> kept = new ArrayList<>(cells.subList(0, Math.min(to, cells.size())));
        Collections.fill(kept.subList(0, Math.min(from, kept.size())), "");
        while (!kept.isEmpty() && kept.get(kept.size() - 1).isEmpty()) {
            kept.remove(kept.size() - 1);
        }
        BitSet keptMarks = marked.get(0, to);
        keptMarks.clear(0, from);
        return new Row(number, kept, keptMarks, declared);
    }

    static BitSet columnsOf(List<Row> rows) {
        BitSet used = new BitSet();
        for (Row row : rows) {
            for (int column = used.nextClearBit(0); column < row.cells.size(); column = used.nextClearBit(column + 1)) {
                if (!row.cells.get(column).isEmpty()) {
                    used.set(column);
                }
            }
        }
        return used;
    }
}
