package dev.freshet.extraction.pdf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
    /** Lines closer than this, in font sizes, are side by side: a cell that is centred beside a taller one. */
    private static final float STAGGERED = 0.9f;

    private static final float WRAPPED = 1.35f;
    private static final float MAX_ROW_GAP = 3.5f;

    private record Cell(int column, String text) {}

    /** Lines that overlap vertically. */
    private record Band(List<Cell> cells, int end, float gapAbove, float size) {
        boolean startsRow() {
            return cells.stream().anyMatch(cell -> cell.column() == 0)
                    && cells.stream().anyMatch(cell -> cell.column() > 0);
        }
    }

    /** The table that starts with the first line, if one does. */
    static Optional<AlignedTable> atStartOf(List<Line> lines, Hyphens hyphens) {
        List<Line> header = lines.get(0).cells();
        if (header.size() < 2) {
            return Optional.empty();
        }
        List<Band> bands = bands(lines, header);
        List<List<StringBuilder>> rows = new ArrayList<>();
        boolean started = false;
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            boolean apart = band.gapAbove() > WRAPPED * band.size();
            boolean leadsNext = i + 1 < bands.size()
                    && bands.get(i + 1).startsRow()
                    && bands.get(i + 1).gapAbove() < Math.min(band.gapAbove() - 0.3, WRAPPED * band.size());
            if (rows.isEmpty() || (band.startsRow() ? !started : apart || leadsNext)) {
                rows.add(
                        Stream.generate(StringBuilder::new).limit(header.size()).toList());
            }
            started = !band.startsRow() && leadsNext;
            band.cells().forEach(cell -> hyphens.join(rows.get(rows.size() - 1).get(cell.column()), cell.text()));
        }
        if (rows.size() < (header.size() > 2 ? 2 : MIN_ROWS)) {
            return Optional.empty();
        }
        return Optional.of(new AlignedTable(
                rows.stream()
                        .map(row -> row.stream().map(StringBuilder::toString).toList())
                        .toList(),
                bands.get(bands.size() - 1).end()));
    }

    private static List<Band> bands(List<Line> lines, List<Line> header) {
        List<Band> bands = new ArrayList<>();
        int end;
        for (int start = 0; start < lines.size(); start = end) {
            float size = lines.get(start).size;
            List<Cell> cells = new ArrayList<>(cellsOf(lines.get(start), header));
            for (end = start + 1; end < lines.size() && Math.abs(gapAbove(lines, end)) < STAGGERED * size; end++) {
                cells.addAll(cellsOf(lines.get(end), header));
            }
            Band band = new Band(cells, end, gapAbove(lines, start), size);
            boolean fits = cells.stream()
                    .allMatch(cell -> cell.column() >= 0 && !cell.text().contains(" … "));
            boolean onlyFirstColumn = cells.stream().allMatch(cell -> cell.column() == 0);
            boolean lone = cells.size() == 1 && band.gapAbove() > 1.8 * size;
            if (!fits
                    || lone
                    || band.gapAbove() < 0
                    || band.gapAbove() > (onlyFirstColumn ? WRAPPED : MAX_ROW_GAP) * size) {
                break;
            }
            bands.add(band);
        }
        return bands;
    }

    private static float gapAbove(List<Line> lines, int index) {
        return index == 0 ? 0 : lines.get(index).y - lines.get(index - 1).y;
    }

    /** Cells that nearly touch are told apart by the header above them. */
    private static List<Cell> cellsOf(Line line, List<Line> header) {
        List<Line> cells = line.cells();
        return cells.stream()
                .flatMap(cell -> ownColumnOf(cell, header) >= 0
                        ? Stream.of(cell)
                        : cell.fragments.stream().flatMap(fragment -> Line.of(List.of(fragment)).stream()))
                .map(cell -> new Cell(cells.size() > 1 ? columnOf(cell, header) : ownColumnOf(cell, header), cell.text))
                .toList();
    }

    /** Negative if it runs beneath several header cells, as the prose after a table does. */
    private static int ownColumnOf(Line cell, List<Line> header) {
        return header.stream().filter(name -> distance(cell, name) < 0).count() > 1 ? -1 : columnOf(cell, header);
    }

    /** The header cell that it overlaps most, or else the nearest. */
    private static int columnOf(Line cell, List<Line> header) {
        return header.indexOf(Collections.min(header, Comparator.comparingDouble(name -> distance(cell, name))));
    }

    private static float distance(Line a, Line b) {
        return Math.max(a.left, b.left) - Math.min(a.right, b.right);
    }
}
