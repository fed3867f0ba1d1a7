package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Cells;
import dev.freshet.connectors.extract.markdown.Grid;
import dev.freshet.extraction.pdf.Rules.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table by the lines between its cells. Where a line is missing, the cells on its two sides are one. */
final class RuledTable {
    private static final int MAX_CELLS = 20_000;
    /** A frame around columns of prose is no table. */
    private static final int MAX_CELL_LINES = 30;
    /** Lines closer than this, in points, are a double line. */
    private static final float DOUBLE = 4;

    private final Rules rules;
    private final float[] xs;
    private final float[] ys;

    private record Cell(int across, int down, List<Line> lines) {}

    private RuledTable(Rules rules) {
        this.rules = rules;
        xs = edges(rules.down(), rules.across());
        ys = edges(rules.across(), rules.down());
    }

    /** Replaces the lines of each such table with one that stands for it. */
    static void find(PdfPage page, Hyphens hyphens) {
        for (Rules group : connected(page.rules)) {
            RuledTable grid = new RuledTable(group);
            Map<Boolean, List<Fragment>> inside = page.lines.stream()
                    .filter(line -> line.table == null)
                    .flatMap(line -> line.fragments.stream())
                    .collect(Collectors.partitioningBy(grid::contains));
            List<Fragment> own = inside.getOrDefault(true, List.of());
            grid.read(own, hyphens).ifPresent(table -> {
                Fragment first = own.get(0);
                String text = String.join(
                        " ", table.cells().stream().flatMap(List::stream).toList());
                Fragment place = new Fragment(
                        text,
                        grid.xs[0],
                        grid.xs[grid.xs.length - 1],
                        first.y(),
                        first.size(),
                        false,
                        false,
                        first.order(),
                        table);
                page.lines = Stream.of(
                                Line.of(inside.getOrDefault(false, List.of())),
                                Line.of(List.of(place)),
                                page.lines.stream()
                                        .filter(line -> line.table != null)
                                        .toList())
                        .flatMap(List::stream)
                        .sorted(Comparator.comparingDouble(line -> line.y))
                        .toList();
            });
        }
    }

    /** The groups of rules that cross each other, and have at least one that divides columns. The smallest come first. */
    private static List<Rules> connected(Rules page) {
        List<Rules> groups = new ArrayList<>();
        List<Rule> across = new ArrayList<>(page.across());
        List<Rule> down = new ArrayList<>(page.down());
        while (!down.isEmpty()) {
            Rules group = new Rules(new ArrayList<>(), new ArrayList<>(List.of(down.remove(down.size() - 1))));
            int doneAcross = 0;
            for (int doneDown = 0; doneDown < group.down().size(); doneDown++) {
                moveCrossing(group.down().get(doneDown), across, group.across());
                while (doneAcross < group.across().size()) {
                    moveCrossing(group.across().get(doneAcross++), down, group.down());
                }
            }
            group.across().sort(Comparator.comparingDouble(Rule::at));
            group.down().sort(Comparator.comparingDouble(Rule::at));
            if (!group.across().isEmpty() && edges(group.down(), group.across()).length > 2) {
                groups.add(group);
            }
        }
        groups.sort(Comparator.comparingDouble(
                group -> group.down().get(0).to() - group.down().get(0).from()));
        return groups;
    }

    private static void moveCrossing(Rule rule, List<Rule> from, List<Rule> to) {
        from.removeIf(other -> other.covers(rule.at()) && rule.covers(other.at()) && to.add(other));
    }

    /** Where the rules stand, and where those that cross them end, for a table without a border. */
    private static float[] edges(List<Rule> rules, List<Rule> crossing) {
        TreeSet<Float> places = new TreeSet<>();
        rules.forEach(rule -> places.add(rule.at()));
        places.add(Collections.min(crossing, Comparator.comparingDouble(Rule::from))
                .from());
        places.add(
                Collections.max(crossing, Comparator.comparingDouble(Rule::to)).to());
        float[] edges = new float[places.size()];
        int count = 0;
        for (float place : places) {
            if (count == 0 || place - edges[count - 1] > DOUBLE) {
                edges[count++] = place;
            }
        }
        return Arrays.copyOf(edges, count);
    }

    private boolean contains(Fragment fragment) {
        return indexOf(xs, xOf(fragment)) >= 0 && indexOf(ys, yOf(fragment)) >= 0;
    }

    /** Text that is too long for its cell runs over to the right. */
    private static float xOf(Fragment fragment) {
        return fragment.left() + Math.min(fragment.width() / 2, fragment.size());
    }

    private static float yOf(Fragment fragment) {
        return fragment.y() - fragment.size() / 3;
    }

    private static int indexOf(float[] edges, float place) {
        int found = Arrays.binarySearch(edges, place);
        int index = found < 0 ? -found - 2 : found;
        return index < edges.length - 1 ? index : -1;
    }

    private Optional<Table> read(List<Fragment> fragments, Hyphens hyphens) {
        if (fragments.size() < 2 || (long) xs.length * ys.length > MAX_CELLS) {
            return Optional.empty();
        }
        List<List<Cell>> rows = cellsOf(fragments);
        List<Cell> all = rows.stream().flatMap(List::stream).toList();
        List<List<Cell>> withText = rows.stream()
                .map(row -> row.stream().filter(cell -> !cell.lines().isEmpty()).toList())
                .filter(row -> !row.isEmpty())
                .toList();
        // A chart's grid is mostly empty, and a few lines may only fence off groups of columns.
        boolean sparse = withText.stream().mapToInt(List::size).sum() < 0.25 * all.size()
                && withText.stream().noneMatch(row -> row.size() == xs.length - 1);
        if (sparse
                || withText.stream().noneMatch(row -> row.size() > 1)
                || all.stream().filter(RuledTable::hasColumns).count() > 0.25 * all.size()) {
            return Optional.empty();
        }
        Grid grid = new Grid();
        for (List<Cell> row : rows) {
            List<Float> starts = startsOfRows(row, rows.size());
            if (starts.size() == 1
                    && row.stream().anyMatch(cell -> cell.lines().size() > MAX_CELL_LINES)
                    && rows.size() < 3) {
                return Optional.empty();
            }
            for (int i = 0; i < starts.size(); i++) {
                float from = starts.get(i);
                float to = i + 1 < starts.size() ? starts.get(i + 1) : Float.MAX_VALUE;
                grid.row(false);
                for (Cell cell : row) {
                    StringBuilder text = new StringBuilder();
                    cell.lines().stream()
                            .filter(line -> line.y >= from && line.y < to)
                            .forEach(line -> hyphens.join(text, line.text));
                    grid.cell(text.toString(), cell.across(), cell.down());
                }
            }
        }
        return Optional.of(new Table(
                grid.titles(),
                grid.rows(),
                grid.cells(),
                IntStream.range(1, xs.length)
                        .mapToObj(i -> new Table.Span(xs[i - 1], xs[i]))
                        .toList(),
                isBold(withText.get(0)) && withText.stream().anyMatch(row -> !isBold(row)),
                ys[ys.length - 1]));
    }

    private static boolean hasColumns(Cell cell) {
        return cell.lines().stream()
                        .anyMatch(line -> line.cells().stream()
                                        .filter(part -> part.text.length() > 1)
                                        .count()
                                > 1)
                && cell.lines().stream().allMatch(line -> line.cells().size() > 1);
    }

    private static boolean isBold(List<Cell> row) {
        return row.stream().flatMap(cell -> cell.lines().stream()).allMatch(Line::isBold);
    }

    /** For each row, the cells that start in it. */
    private List<List<Cell>> cellsOf(List<Fragment> fragments) {
        int width = xs.length - 1;
        Map<Integer, List<Fragment>> byPlace = fragments.stream()
                .collect(Collectors.groupingBy(
                        fragment -> indexOf(ys, yOf(fragment)) * width + indexOf(xs, xOf(fragment))));
        BitSet taken = new BitSet();
        List<List<Cell>> rows = new ArrayList<>();
        for (int row = 0; row < ys.length - 1; row++) {
            List<Cell> cells = new ArrayList<>();
            for (int column = 0; column < width; column++) {
                if (taken.get(row * width + column)) {
                    continue;
                }
                int across = 1;
                boolean hasText = byPlace.containsKey(row * width + column);
                // A header is often drawn without its upright lines, so texts that stand apart stay apart.
                while (column + across < width
                        && !taken.get(row * width + column + across)
                        && !isRuled(rules.down(), xs[column + across], ys[row], ys[row + 1])
                        && !(hasText && byPlace.containsKey(row * width + column + across))) {
                    hasText |= byPlace.containsKey(row * width + column + across);
                    across++;
                }
                int down = 1;
                while (row + down < ys.length - 1
                        && !isRuled(rules.across(), ys[row + down], xs[column], xs[column + 1])) {
                    down++;
                }
                List<Fragment> own = new ArrayList<>();
                for (int i = 0; i < across * down; i++) {
                    int place = (row + i / across) * width + column + i % across;
                    own.addAll(taken.get(place) ? List.of() : byPlace.getOrDefault(place, List.of()));
                    taken.set(place);
                }
                cells.add(new Cell(across, down, Line.of(own)));
            }
            rows.add(cells);
        }
        return rows;
    }

    private static boolean isRuled(List<Rule> rules, float edge, float from, float to) {
        return Rules.anyBetween(rules, edge - 1, edge + DOUBLE, (from + to) / 2);
    }

    /** Some tables rule only their header. Their rows start where the first cell and another have lines of their own. */
    private static List<Float> startsOfRows(List<Cell> row, int ruledRows) {
        List<Float> starts = new ArrayList<>(List.of(-Float.MAX_VALUE));
        if (row.isEmpty() || row.get(0).lines().size() < 2 || row.stream().anyMatch(cell -> cell.down() > 1)) {
            return starts;
        }
        List<Line> others =
                row.stream().skip(1).flatMap(cell -> cell.lines().stream()).toList();
        List<Line> names = row.get(0).lines();
        List<Line> firsts = names.stream()
                .filter(name -> others.stream().anyMatch(other -> Math.abs(other.y - name.y) < 1))
                .toList();
        long numbered = firsts.stream()
                .filter(name ->
                        others.stream().anyMatch(other -> Math.abs(other.y - name.y) < 1 && Cells.isNumber(other.text)))
                .count();
        long capitals = firsts.stream()
                .filter(name -> !Character.isLowerCase(name.text.charAt(0)))
                .count();
        if (numbered < 2 && (ruledRows > 2 || names.size() < 3 || capitals <= 0.7 * names.size())) {
            return starts;
        }
        firsts.stream().skip(1).forEach(name -> starts.add(name.y - name.size / 2));
        return starts;
    }
}
