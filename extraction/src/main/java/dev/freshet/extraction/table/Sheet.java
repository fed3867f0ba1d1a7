package dev.freshet.extraction.table;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.ss.util.CellReference;

/** Takes a sheet's cells, notes and drawings in any order, and writes them. Rows and columns count from 0. Not thread-safe. */
public final class Sheet {
    private static final int MAX_LABEL_CHARS = 80;
    /** A few cells far to the right can stand for any number of empty ones. */
    private static final long MAX_PLACES = 30_000_000;

    private record Note(int row, int column, String text) {}

    /** Only those with text, by their number. */
    private final NavigableMap<Integer, Row> rows = new TreeMap<>();

    private final List<Area> merges = new ArrayList<>();
    private final List<Area> declared = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();
    private final Markdown drawings = new Markdown();
    private long chars;
    private long places;

    public void set(int row, int column, String text) {
        set(row, column, text, false);
    }

    /** @param marked whether it is bold or shaded, as headers are */
    public void set(int row, int column, String text, boolean marked) {
        String value = Inline.oneLine(text);
        if (value.isEmpty() || column < 0) {
            return;
        }
        Row target = rows.computeIfAbsent(row, number -> new Row(number, new ArrayList<>(), new BitSet(0), false));
        chars += value.length() + 3;
        places += Math.max(0, column + 1L - target.cells().size());
        Markdown.checkSize(chars);
        if (places > MAX_PLACES) {
            throw new TooLargeException(
                    "A sheet's rows span more than %d million cells".formatted(MAX_PLACES / 1_000_000));
        }
        while (target.cells().size() <= column) {
            target.cells().add("");
        }
        target.cells().set(column, value);
        target.marked().set(column, marked);
    }

    public void merge(Area area) {
        merges.add(area);
    }

    /** An area that the file says is a table, with its header in the first row. */
    public void declareTable(Area area) {
        declared.add(area);
    }

    public void note(int row, int column, String text) {
        if (!text.isBlank()) {
            chars += text.length();
            Markdown.checkSize(chars);
            notes.add(new Note(row, column, Inline.oneLine(text)));
        }
    }

    /** Where text boxes and charts go. They follow the cells. */
    public Markdown drawings() {
        return drawings;
    }

    /** Writes it under its name, unless it is empty. */
    public void write(String name, Markdown out) {
        if (rows.isEmpty() && notes.isEmpty() && drawings.offset() == 0) {
            return;
        }
        out.heading(1, name);
        merges.forEach(this::repeatDownwards);
        for (Area table : declared) {
            rows.computeIfPresent(table.firstRow(), (number, row) -> new Row(number, row.cells(), row.marked(), true));
        }
        SheetTable writer = new SheetTable(merges, out);
        new SheetLayout(declared).tablesOf(List.copyOf(rows.values())).forEach(writer::write);
        notes.sort(Comparator.comparingInt(Note::row).thenComparingInt(Note::column));
        notes.forEach(note -> out.paragraph("Note on " + placeOf(note) + ": " + note.text()));
        out.embed(drawings.toString(), 0);
    }

    /** Gives each row of a cell that is merged downwards its value, so that the row can be read alone. */
    private void repeatDownwards(Area area) {
        Row first = rows.get(area.firstRow());
        int column = area.firstColumn();
        if (first != null
                && area.lastRow() > area.firstRow()
                && column >= 0
                && !first.cell(column).isEmpty()) {
            rows.subMap(area.firstRow(), false, area.lastRow(), true)
                    .keySet()
                    .forEach(row ->
                            set(row, column, first.cell(column), first.marked().get(column)));
        }
    }

    /** The cell's name, with the start of its row and its own text: {@code B2 (Catering, 410)}. */
    private String placeOf(Note note) {
        String name = CellReference.convertNumToColString(note.column()) + (note.row() + 1);
        Row row = rows.get(note.row());
        if (row == null || note.column() < 0) {
            return name;
        }
        int start = note.column();
        while (start > 0 && !row.cell(start - 1).isEmpty()) {
            start--;
        }
        String label = IntStream.of(
                        start == note.column() && row.cell(start).isEmpty() ? row.firstColumn() : start, note.column())
                .distinct()
                .mapToObj(column -> Limits.cut(row.cell(column), MAX_LABEL_CHARS))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(", "));
        return name + " (" + label + ")";
    }
}
