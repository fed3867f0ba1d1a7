package dev.freshet.connectors.extract.pdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A table, as far as a page shows one: lines whose cells stand beneath each other.
 *
 * @param lines how many lines it takes, wrapped cells included
 */
record AlignedTable(List<List<String>> rows, int lines) {
    private static final int MIN_ROWS = 3;

    /** The table that starts with the first line, if one does. */
    static Optional<AlignedTable> atStartOf(List<Line> lines, Hyphens hyphens) {
        if (lines.get(0).fragments.size() < 2) {
            return Optional.empty();
        }
        List<Line> header = lines.get(0).cells();
        List<List<StringBuilder>> rows = new ArrayList<>();
        int count = 0;
        for (; header.size() > 1 && count < lines.size(); count++) {
            Line line = lines.get(count);
            float drop = count == 0 ? 0 : line.y - lines.get(count - 1).y;
            List<Line> cells = line.cells();
            int[] columns =
                    cells.stream().mapToInt(cell -> columnOf(cell, header)).toArray();
            boolean fits = Arrays.stream(columns).allMatch(column -> column >= 0) && !line.text.contains("…");
            boolean wraps = count > 0 && drop < 1.35 * line.size && (columns[0] > 0 || cells.size() == 1);
            if (!fits || drop < 0 || drop > 3.5 * line.size || (cells.size() == 1 && !wraps)) {
                break;
            }
            if (!wraps) {
                rows.add(
                        Stream.generate(StringBuilder::new).limit(header.size()).toList());
            }
            for (int i = 0; i < columns.length; i++) {
                hyphens.join(rows.get(rows.size() - 1).get(columns[i]), cells.get(i).text);
            }
        }
        return rows.size() < (header.size() > 2 ? 2 : MIN_ROWS)
                ? Optional.empty()
                : Optional.of(new AlignedTable(
                        rows.stream()
                                .map(row -> row.stream()
                                        .map(StringBuilder::toString)
                                        .toList())
                                .toList(),
                        count));
    }

    /** The one header cell that it overlaps, or else the nearest. Negative if it runs beneath several. */
    private static int columnOf(Line cell, List<Line> header) {
        int nearest = 0;
        int overlaps = 0;
        for (int i = 0; i < header.size(); i++) {
            overlaps += distance(cell, header.get(i)) < 0 ? 1 : 0;
            nearest = distance(cell, header.get(i)) < distance(cell, header.get(nearest)) ? i : nearest;
        }
        return overlaps > 1 ? -1 : nearest;
    }

    private static float distance(Line a, Line b) {
        return Math.max(a.left, b.left) - Math.min(a.right, b.right);
    }
}
