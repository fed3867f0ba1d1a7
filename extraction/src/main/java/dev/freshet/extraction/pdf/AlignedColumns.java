package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Cells;
import dev.freshet.extraction.pdf.Table.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The columns of a table without rules, as its first lines give them.
 *
 * @param names of the columns, if the header needs more than its first line's cells. Otherwise none.
 * @param headerLines how many lines those names take
 */
record AlignedColumns(List<Span> spans, List<String> names, int headerLines) {
    private static final int SAMPLE_LINES = 6;
    /** In font sizes. */
    private static final float MAX_GAP = 3.5f;

    static Optional<AlignedColumns> of(List<Line> lines) {
        List<List<Line>> rows = new ArrayList<>(List.of(lines.get(0).cells()));
        for (int i = 1; i < Math.min(lines.size(), SAMPLE_LINES); i++) {
            float gap = lines.get(i).y - lines.get(i - 1).y;
            if (gap < 0
                    || gap > MAX_GAP * lines.get(i).size
                    || lines.get(i).table != null
                    || (i == 1
                            && lines.get(i).fragments.size() < 2
                            && rows.get(0).size() < 2)) {
                break;
            }
            rows.add(lines.get(i).cells());
        }
        List<Line> first = rows.get(0);
        return grouped(rows).or(() -> first.size() < 2 ? Optional.empty() : Optional.of(single(rows)));
    }

    /** The column that a cell overlaps most, or else the nearest. */
    static int nearest(Span cell, List<Span> columns) {
        int best = 0;
        for (int i = 1; i < columns.size(); i++) {
            best = cell.distance(columns.get(i)) < cell.distance(columns.get(best)) ? i : best;
        }
        return best;
    }

    /** The first column has no name if a row has a cell to the left of the one beneath the first name. */
    private static AlignedColumns single(List<List<Line>> rows) {
        List<Span> spans = new ArrayList<>(rows.get(0).stream().map(Span::of).toList());
        rows.stream()
                .skip(1)
                .filter(row -> row.size() > 1
                        && row.get(0).right < spans.get(0).left()
                        && nearest(Span.of(row.get(1)), spans) == 0)
                .findFirst()
                .ifPresent(row -> spans.add(0, Span.of(row.get(0))));
        return new AlignedColumns(spans, List.of(), 0);
    }

    /** A header of several lines, of which the last names columns that those above it only group. */
    private static Optional<AlignedColumns> grouped(List<List<Line>> rows) {
        int body = 0;
        while (body < rows.size()
                && !Cells.hasValues(textsOf(rows.get(body)))
                && (body < 2 || isBold(rows.get(body)) || !isBold(rows.get(0)))) {
            body++;
        }
        if (body < 2 || body > 3 || body == rows.size()) {
            return Optional.empty();
        }
        List<Line> fullest = Collections.max(rows.subList(body, rows.size()), Comparator.comparingInt(List::size));
        List<Span> spans = new ArrayList<>(fullest.stream().map(Span::of).toList());
        List<Line> lowest = rows.get(body - 1);
        boolean namesAll = rows.subList(0, body - 1).stream()
                .anyMatch(row -> row.size()
                        >= spans.size() - (nearest(Span.of(row.get(0)), spans) > 0 && row.size() > 1 ? 1 : 0));
        if (spans.size() < 3
                || namesAll
                || lowest.size() < 2
                || lowest.stream()
                                .map(name -> nearest(Span.of(name), spans))
                                .distinct()
                                .count()
                        < lowest.size()) {
            return Optional.empty();
        }
        String[] names = new String[spans.size()];
        Arrays.fill(names, "");
        for (Line name : lowest) {
            int column = nearest(Span.of(name), spans);
            names[column] = name.text;
            spans.set(column, spans.get(column).with(Span.of(name)));
        }
        // A lone line at the margin is a caption.
        if (rows.get(0).size() == 1 && rows.get(0).get(0).left < spans.get(0).right()) {
            return Optional.empty();
        }
        BitSet named = new BitSet();
        IntStream.range(1, names.length)
                .filter(column -> !names[column].isEmpty())
                .forEach(named::set);
        for (int row = body - 2; row >= 0; row--) {
            List<Line> groups = rows.get(row);
            for (int i = 0; i < groups.size(); i++) {
                Line group = groups.get(i);
                float next = i + 1 < groups.size() ? groups.get(i + 1).left : Float.MAX_VALUE;
                columnsUnder(group, next, groups, spans, named)
                        .forEach(column -> names[column] = (group.text + " " + names[column]).strip());
            }
        }
        return Optional.of(new AlignedColumns(spans, List.of(names), body));
    }

    /** A group is centred over its columns, or starts where the first of them does. */
    private static IntStream columnsUnder(Line group, float next, List<Line> groups, List<Span> spans, BitSet named) {
        Span own = Span.of(group);
        int nearest = nearest(own, spans);
        if (!named.get(nearest)) {
            return IntStream.of(nearest);
        }
        boolean fromLeft = groups.stream()
                .allMatch(other -> spans.stream().anyMatch(span -> Math.abs(span.left() - other.left) < 1.5));
        if (fromLeft) {
            int first = nearest(new Span(own.left(), own.left() + 1), spans);
            return IntStream.range(first, named.nextClearBit(first))
                    .filter(column -> spans.get(column).left() < next - 1.5);
        }
        List<Span> others = groups.stream()
                .filter(other -> named.get(nearest(Span.of(other), spans)))
                .map(other -> middleOf(Span.of(other)))
                .toList();
        int index = others.indexOf(middleOf(own));
        int[] closest = IntStream.range(named.previousClearBit(nearest) + 1, named.nextClearBit(nearest))
                .filter(column -> column == nearest || nearest(middleOf(spans.get(column)), others) == index)
                .toArray();
        int from = closest[0];
        int to = closest[closest.length - 1];
        while (to - from > 1) {
            float off = spans.get(from).with(spans.get(to)).middle() - own.middle();
            Span narrower = off > 0
                    ? spans.get(from).with(spans.get(to - 1))
                    : spans.get(from + 1).with(spans.get(to));
            if (Math.abs(narrower.middle() - own.middle()) > Math.abs(off) / 2) {
                break;
            }
            from += off > 0 ? 0 : 1;
            to -= off > 0 ? 1 : 0;
        }
        return IntStream.rangeClosed(from, to);
    }

    private static Span middleOf(Span span) {
        return new Span(span.middle(), span.middle());
    }

    private static List<String> textsOf(List<Line> row) {
        return row.stream().map(cell -> cell.text).toList();
    }

    private static boolean isBold(List<Line> row) {
        return row.stream().allMatch(Line::isBold);
    }
}
