package dev.freshet.connectors.database;

import dev.freshet.schemas.Hashes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A configured table, as the database has it now.
 *
 * @param from how a query names it
 */
record CapturedTable(TableSettings settings, String from, List<Column> columns, List<Column> key) {
    /** Raised when the same row would give another document, so that every table is read again. */
    private static final String FORMAT = "1";

    /** The table cannot be followed as it is. The message says what to change. */
    static final class Unfit extends Exception {
        private static final long serialVersionUID = 1L;

        Unfit(TableSettings table, String problem) {
            super("Table " + table.name() + " " + problem);
        }
    }

    /** @param columns name, type, kind, and place in the primary key or null */
    static CapturedTable of(TableSettings settings, String from, List<Database.Row> columns) throws Unfit {
        if (columns.isEmpty()) {
            throw new Unfit(
                    settings,
                    "does not exist, or is a view, or is hidden from this user. Check its name and letter case");
        }
        Map<String, Column> all = new LinkedHashMap<>();
        Map<Integer, Column> key = new TreeMap<>();
        for (Database.Row row : columns) {
            Column column = new Column(row.text(0), row.text(1), Column.Kind.valueOf(row.text(2)));
            all.put(column.name(), column);
            row.value(3).ifPresent(place -> key.put(Integer.valueOf(place), column));
        }
        if (key.isEmpty()) {
            throw new Unfit(settings, "has no primary key, so its rows cannot be told apart. Add one");
        }
        for (Column column : key.values()) {
            if (!column.canBeKey()) {
                throw new Unfit(settings, "has a key of type " + column.type() + ", which is not supported");
            }
        }
        for (String name : settings.namedColumns()) {
            if (!all.containsKey(name)) {
                throw new Unfit(settings, "has no column '" + name + "'. It has " + all.keySet());
            }
        }
        return new CapturedTable(settings, from, List.copyOf(all.values()), List.copyOf(key.values()));
    }

    TableName name() {
        return settings.name();
    }

    /** The columns of a document's text, in order. */
    List<Column> shown() {
        Stream<Column> chosen = settings.columns().isEmpty()
                ? columns.stream().filter(column -> !isReaders(column))
                : settings.columns().stream()
                        .flatMap(name ->
                                columns.stream().filter(column -> column.name().equals(name)));
        return chosen.filter(Column::isReadable).toList();
    }

    /** The columns that a document is made from. */
    List<Column> needed() {
        List<Column> shown = shown();
        List<String> named = settings.namedColumns();
        return columns.stream()
                .filter(column -> shown.contains(column) || (column.isReadable() && named.contains(column.name())))
                .toList();
    }

    boolean isReaders(Column column) {
        return settings.readersColumn().equals(Optional.of(column.name()));
    }

    /** Changes when rows must be read again. */
    String fingerprint(String capture) {
        return Hashes.ofParts(
                List.of(FORMAT, capture, settings.fingerprint(), fingerprint(key), fingerprint(needed())));
    }

    private static String fingerprint(List<Column> columns) {
        return Hashes.ofParts(columns.stream()
                .flatMap(column -> Stream.of(column.name(), column.type()))
                .toList());
    }
}
