package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Cells;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table, as far as one page shows it.
 *
 * @param rows with the header first, joined into one row
 * @param cells the rows as they stand, for when it turns out to go on from the page before
 * @param boldStart whether its first row is bold, and the next is not
 * @param bottom the y of its end
 */
record Table(
        List<String> titles,
        List<List<String>> rows,
        List<List<String>> cells,
        List<Span> columns,
        boolean boldStart,
        float bottom) {
    /** In points. */
    private static final float SLACK = 3;

    record Span(float left, float right) {
        static Span of(Line cell) {
            return new Span(cell.left, cell.right);
        }

        /** Negative if they overlap. */
        float distance(Span other) {
            return Math.max(left, other.left) - Math.min(right, other.right);
        }

        Span with(Span other) {
            return new Span(Math.min(left, other.left), Math.max(right, other.right));
        }

        float middle() {
            return (left + right) / 2;
        }
    }

    /**
     * This table under the header of the last one on the page before, if it is the rest of that one.
     *
     * @param filledPage whether that one reached the bottom of its page
     */
    Optional<Table> after(Table previous, boolean filledPage) {
        if (!hasColumnsOf(previous) || cells.isEmpty()) {
            return Optional.empty();
        }
        List<String> header = previous.rows.get(0);
        List<String> first = cells.get(0);
        List<String> last = previous.rows.get(previous.rows.size() - 1);
        boolean hasHeader = rows.get(0).equals(header)
                || (!Cells.hasValues(first)
                        && (boldStart
                                || !titles.isEmpty()
                                || (Cells.namesNumbers(first, last)
                                        && cells.size() > 1
                                        && Cells.namesNumbers(first, cells.get(1)))
                                || !(filledPage || previous.boldStart)));
        return hasHeader
                ? Optional.empty()
                : Optional.of(new Table(
                        List.of(),
                        Stream.concat(Stream.of(header), cells.stream()).toList(),
                        cells,
                        columns,
                        previous.boldStart,
                        bottom));
    }

    /** Facing pages may have different margins. */
    private boolean hasColumnsOf(Table other) {
        return columns.size() == other.columns.size()
                && Stream.of(0f, columns.get(0).left() - other.columns.get(0).left())
                        .anyMatch(shift -> IntStream.range(0, columns.size()).allMatch(i -> {
                            Span own = new Span(
                                    columns.get(i).left() - shift,
                                    columns.get(i).right() - shift);
                            Span theirs = other.columns.get(i);
                            return Math.abs(own.left() - theirs.left()) < SLACK
                                    || Math.abs(own.right() - theirs.right()) < SLACK
                                    || Math.abs(own.middle() - theirs.middle()) < SLACK;
                        }));
    }
}
