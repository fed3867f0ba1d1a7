package dev.freshet.extraction.pdf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Puts a page's lines in reading order. It looks for a gutter: a strip that no text crosses for a run of lines. Tables
 * have those too, so the two sides must also have been drawn one after the other, or both be lines of prose.
 */
final class Columns {
    private static final int MIN_LINES = 3;
    private static final int MAX_SPLITS = 8;
    private static final int MAX_CANDIDATES = 8;
    /** In font sizes. */
    private static final float MIN_WIDTH = 10;

    private static final float MIN_GUTTER = 0.8f;

    private record Gutter(float x, int from, int to) {}

    private Columns() {}

    static List<Line> inReadingOrder(List<Line> lines) {
        List<Line> ordered = new ArrayList<>();
        order(lines, ordered, 0);
        return ordered;
    }

    private static void order(List<Line> lines, List<Line> ordered, int splits) {
        Optional<Gutter> found = splits == MAX_SPLITS
                ? Optional.empty()
                : leftEdges(lines).stream()
                        .flatMap(x -> gutters(lines, x).stream())
                        .max(Comparator.comparingInt(gutter -> gutter.to() - gutter.from()));
        if (found.isEmpty()) {
            ordered.addAll(lines);
            return;
        }
        Gutter gutter = found.get();
        List<Line> run = lines.subList(gutter.from(), gutter.to());
        order(lines.subList(0, gutter.from()), ordered, splits + 1);
        order(Line.of(side(run, gutter.x(), true)), ordered, splits + 1);
        order(Line.of(side(run, gutter.x(), false)), ordered, splits + 1);
        order(lines.subList(gutter.to(), lines.size()), ordered, splits + 1);
    }

    /** Where several fragments start, far enough in to have a column on their left. */
    private static List<Float> leftEdges(List<Line> lines) {
        double margin = lines.stream().mapToDouble(line -> line.left).min().orElse(0);
        return lines.stream()
                .flatMap(line -> line.fragments.stream())
                .filter(fragment -> fragment.left() > margin + MIN_WIDTH * fragment.size())
                .collect(Collectors.groupingBy(fragment -> (int) fragment.left(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(edge -> edge.getValue() >= 2)
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MAX_CANDIDATES)
                .map(edge -> edge.getKey() - 1f)
                .toList();
    }

    private static List<Gutter> gutters(List<Line> lines, float x) {
        List<Gutter> gutters = new ArrayList<>();
        int from = 0;
        for (int i = 0; i <= lines.size(); i++) {
            if (i == lines.size() || crosses(lines.get(i), x)) {
                trimmed(lines, new Gutter(x, from, i))
                        .filter(gutter -> dividesColumns(lines, gutter))
                        .ifPresent(gutters::add);
                from = i + 1;
            }
        }
        return gutters;
    }

    private static boolean crosses(Line line, float x) {
        return line.fragments.stream()
                .anyMatch(fragment ->
                        fragment.left() < x && fragment.right() > x + 2 - MIN_GUTTER * Math.min(fragment.size(), 10));
    }

    /** Without the lines at its ends that stand well apart, such as authors above and a footer below. */
    private static Optional<Gutter> trimmed(List<Line> lines, Gutter gutter) {
        int from = gutter.from();
        int to = gutter.to();
        for (int i = Math.min(from + MIN_LINES, to - 1); i > from; i--) {
            if (isApart(lines, i)
                    && side(lines.subList(from, i), gutter.x(), true).isEmpty()) {
                from = i;
            }
        }
        if (to - from > MIN_LINES && isApart(lines, to - 1)) {
            to--;
        }
        return to - from >= MIN_LINES ? Optional.of(new Gutter(gutter.x(), from, to)) : Optional.empty();
    }

    private static boolean isApart(List<Line> lines, int index) {
        return lines.get(index).y - lines.get(index - 1).y > 2.2 * lines.get(index - 1).size;
    }

    private static boolean dividesColumns(List<Line> lines, Gutter gutter) {
        List<Line> run = lines.subList(gutter.from(), gutter.to());
        List<Fragment> left = side(run, gutter.x(), true);
        List<Fragment> right = side(run, gutter.x(), false);
        List<Line> leftLines = Line.of(left);
        List<Line> rightLines = Line.of(right);
        if (leftLines.size() < MIN_LINES || rightLines.size() < 2) {
            return false;
        }
        int rightStart = right.stream().mapToInt(Fragment::order).min().orElse(0);
        boolean drawnInTurn =
                left.stream().filter(fragment -> fragment.order() < rightStart).count() >= 0.9 * left.size();
        if (drawnInTurn && share(leftLines, line -> line.right - line.left > MIN_WIDTH * line.size) > 0.2) {
            return true;
        }
        return rightLines.size() >= MIN_LINES
                && isProse(leftLines.stream()
                        .map(Line::cells)
                        .map(cells -> cells.get(cells.size() - 1))
                        .toList())
                && isProse(rightLines.stream().map(line -> line.cells().get(0)).toList());
    }

    /** Most lines fill the column, and it has no gaps where a table's other cells go on. */
    private static boolean isProse(List<Line> lines) {
        double widest =
                lines.stream().mapToDouble(line -> line.right - line.left).max().orElse(0);
        return widest > MIN_WIDTH * lines.get(0).size
                && share(lines, line -> line.right - line.left > 0.7 * widest && !line.isMonospaced()) >= 0.6;
    }

    private static double share(List<Line> lines, Predicate<Line> test) {
        return (double) lines.stream().filter(test).count() / lines.size();
    }

    private static List<Fragment> side(List<Line> lines, float x, boolean left) {
        return lines.stream()
                .flatMap(line -> line.fragments.stream())
                .filter(fragment -> (fragment.left() < x) == left)
                .toList();
    }
}
