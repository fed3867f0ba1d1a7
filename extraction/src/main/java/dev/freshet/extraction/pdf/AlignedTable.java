package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.markdown.Cells;
import dev.freshet.extraction.pdf.Table.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table without upright rules: lines whose cells stand beneath each other.
 *
 * @param lines how many lines it takes, wrapped cells included
 */
record AlignedTable(Table table, int lines) {
    private static final int MIN_ROWS = 3;
    /** Lines closer than this, in font sizes, are side by side: a cell that is centred beside a taller one. */
    private static final float STAGGERED = 0.9f;

    private static final float WRAPPED = 1.35f;
    private static final float MAX_ROW_GAP = 3.5f;

    private record Cell(int column, String text, Span span) {}

    /** Lines that overlap vertically. */
    private record Band(List<Cell> cells, int end, float gapAbove, float size, boolean ruledAbove) {
        boolean startsRow() {
            return cells.stream().anyMatch(cell -> cell.column() == 0)
                    && cells.stream().anyMatch(cell -> cell.column() > 0);
        }
    }

    /** The table that starts with the first line, if one does. */
    static Optional<AlignedTable> atStartOf(List<Line> lines, Rules rules, Hyphens hyphens) {
        if (lines.size() < 2
                || (lines.get(0).fragments.size() < 2 && lines.get(1).fragments.size() < 2)) {
            return Optional.empty();
        }
        return AlignedColumns.of(lines)
                .flatMap(columns -> read(lines, columns, rules, hyphens))
                .filter(found ->
                        found.table.rows().size() >= (found.table.columns().size() > 2 ? 2 : MIN_ROWS));
    }

    /** The first lines in the columns of a table on the page before. They may be a single row, with cells left empty. */
    static Optional<AlignedTable> inColumnsOf(Table previous, List<Line> lines, Rules rules, Hyphens hyphens) {
        return lines.get(0).cells().size() < 2
                ? Optional.empty()
                : read(lines, new AlignedColumns(previous.columns(), List.of(), 0), rules, hyphens);
    }

    private static Optional<AlignedTable> read(List<Line> all, AlignedColumns columns, Rules rules, Hyphens hyphens) {
        List<Line> lines = all.subList(columns.headerLines(), all.size());
        List<Span> header = columns.spans();
        List<Band> bands = bands(lines, header, rules);
        if (bands.isEmpty()) {
            return Optional.empty();
        }
        boolean rowsAreRuled = bands.stream().filter(Band::ruledAbove).count() >= MIN_ROWS - 1;
        List<List<StringBuilder>> rows = new ArrayList<>();
        boolean started = false;
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            boolean apart = band.gapAbove() > WRAPPED * band.size();
            boolean leadsNext = i + 1 < bands.size()
                    && bands.get(i + 1).startsRow()
                    && bands.get(i + 1).gapAbove() < Math.min(band.gapAbove() - 0.3, WRAPPED * band.size());
            boolean wraps =
                    rowsAreRuled && !apart && band.cells().stream().noneMatch(cell -> Cells.isNumber(cell.text()));
            if (rows.isEmpty() || band.ruledAbove() || (!wraps && (band.startsRow() ? !started : apart || leadsNext))) {
                rows.add(
                        Stream.generate(StringBuilder::new).limit(header.size()).toList());
            }
            started = !band.startsRow() && leadsNext;
            band.cells().forEach(cell -> hyphens.join(rows.get(rows.size() - 1).get(cell.column()), cell.text()));
        }
        List<List<String>> texts = Stream.concat(
                        Stream.of(columns.names()).filter(names -> !names.isEmpty()),
                        rows.stream()
                                .map(row -> row.stream()
                                        .map(StringBuilder::toString)
                                        .toList()))
                .toList();
        int end = bands.get(bands.size() - 1).end();
        boolean boldStart = all.get(0).isBold() && !lines.get(end - 1).isBold();
        return Optional.of(new AlignedTable(
                new Table(List.of(), texts, texts, extents(bands, header), boldStart, lines.get(end - 1).y),
                columns.headerLines() + end));
    }

    /** How far each column's cells reach. */
    private static List<Span> extents(List<Band> bands, List<Span> header) {
        Map<Integer, Span> extents = new HashMap<>();
        bands.stream()
                .skip(bands.size() > 1 ? 1 : 0)
                .forEach(band -> band.cells().forEach(cell -> extents.merge(cell.column(), cell.span(), Span::with)));
        return IntStream.range(0, header.size())
                .mapToObj(i -> extents.getOrDefault(i, header.get(i)))
                .toList();
    }

    private static List<Band> bands(List<Line> lines, List<Span> header, Rules rules) {
        List<Band> bands = new ArrayList<>();
        int end;
        for (int start = 0; start < lines.size() && lines.get(start).table == null; start = end) {
            float size = lines.get(start).size;
            List<Cell> cells = new ArrayList<>(cellsOf(lines.get(start), header));
            for (end = start + 1;
                    end < lines.size()
                            && lines.get(end).table == null
                            && Math.abs(gapAbove(lines, end)) < STAGGERED * size;
                    end++) {
                cells.addAll(cellsOf(lines.get(end), header));
            }
            Line line = lines.get(start);
            float gap = gapAbove(lines, start);
            boolean ruledAbove = start > 0
                    && header.stream()
                            .allMatch(column ->
                                    Rules.anyBetween(rules.across(), line.y - gap, line.y - size / 2, column.middle()));
            Band band = new Band(cells, end, gap, size, ruledAbove);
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
    private static List<Cell> cellsOf(Line line, List<Span> header) {
        List<Line> cells = line.cells();
        return cells.stream()
                .flatMap(cell -> ownColumnOf(cell, header) >= 0
                        ? Stream.of(cell)
                        : cell.fragments.stream().flatMap(fragment -> Line.of(List.of(fragment)).stream()))
                .map(cell -> new Cell(
                        cells.size() > 1 ? columnOf(cell, header) : ownColumnOf(cell, header),
                        cell.text,
                        Span.of(cell)))
                .toList();
    }

    /** Negative if it runs beneath several header cells, as the prose after a table does. */
    private static int ownColumnOf(Line cell, List<Span> header) {
        return header.stream().filter(name -> name.distance(Span.of(cell)) < 0).count() > 1
                ? -1
                : columnOf(cell, header);
    }

    private static int columnOf(Line cell, List<Span> header) {
        return AlignedColumns.nearest(Span.of(cell), header);
    }
}
