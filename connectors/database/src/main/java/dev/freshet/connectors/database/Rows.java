package dev.freshet.connectors.database;

import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.Item;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads one table's rows. The database writes every value as text, so a row reads the same however it was found. */
final class Rows {
    /** As many as the runtime publishes at once, which is all that a change has to wait behind during a load. */
    static final int PAGE = 50;

    /** SQL Server takes 2,100 parameters in a statement. */
    private static final int MOST_PARAMETERS = 2000;

    /** @param last the key of the page's last row, or empty if the table has ended */
    record Batch(List<Item> items, Optional<List<String>> last) {}

    /** @param gone ids that were asked for, and that no row has */
    record Found(List<Item> items, List<String> gone) {}

    private final Database database;
    private final SqlDialect dialect;
    private final CapturedTable table;
    private final List<Column> needed;
    private final RowDocuments documents;

    Rows(Database database, SqlDialect dialect, CapturedTable table, String databaseName) {
        this.database = database;
        this.dialect = dialect;
        this.table = table;
        this.needed = table.needed();
        this.documents = new RowDocuments(table, databaseName);
    }

    CapturedTable table() {
        return table;
    }

    /** @param after a key, or an empty list for the first page */
    Batch page(List<String> after) throws IOException {
        List<String> parameters = new ArrayList<>();
        List<Database.Row> rows = database.query(
                "SELECT %s FROM %s t %s %s ORDER BY %s OFFSET 0 ROWS FETCH NEXT %d ROWS ONLY"
                        .formatted(
                                selection(),
                                table.from(),
                                dialect.tableHint(),
                                after.isEmpty() ? "" : "WHERE " + dialect.after(table.key(), after, parameters),
                                eachKey(", ", this::inRow),
                                PAGE),
                parameters);
        return new Batch(
                rows.stream().map(row -> item(row, 0)).toList(),
                rows.size() < PAGE
                        ? Optional.empty()
                        : Optional.of(rows.get(PAGE - 1).texts(0, table.key().size())));
    }

    /** How many keys {@link #find} takes at once. */
    int batchSize() {
        return Math.min(PAGE, MOST_PARAMETERS / table.key().size());
    }

    /** Keys may be spelled in any way that the database understands. It gives back its own spelling, which ids use. */
    Found find(List<List<String>> keys) throws IOException {
        Found found = new Found(new ArrayList<>(), new ArrayList<>());
        int width = table.key().size();
        try {
            for (Database.Row row : database.query(
                    lookUp(keys.size()), keys.stream().flatMap(List::stream).toList())) {
                String asked = RowIds.of(table.name(), row.texts(0, width));
                Optional<Item> item = row.value(width).map(present -> item(row, width));
                item.ifPresent(found.items()::add);
                // Under a collation that ignores case, another spelling finds the row too.
                if (!item.map(Item::id).equals(Optional.of(asked))) {
                    found.gone().add(asked);
                }
            }
        } catch (Database.BadValue e) {
            // A key from before its column changed type.
            if (keys.size() == 1) {
                found.gone().add(RowIds.of(table.name(), keys.get(0)));
            } else {
                for (List<String> key : keys) {
                    Found one = find(List.of(key));
                    found.items().addAll(one.items());
                    found.gone().addAll(one.gone());
                }
            }
        }
        return found;
    }

    private String lookUp(int keys) {
        return "SELECT %s, %s FROM (VALUES %s) k (%s) LEFT JOIN %s t %s ON %s"
                .formatted(
                        eachKey(", ", column -> dialect.toText(column, "k." + dialect.quote(column.name()))),
                        selection(),
                        String.join(", ", Collections.nCopies(keys, "(" + eachKey(", ", dialect::fromText) + ")")),
                        eachKey(", ", column -> dialect.quote(column.name())),
                        table.from(),
                        dialect.tableHint(),
                        eachKey(" AND ", column -> inRow(column) + " = k." + dialect.quote(column.name())));
    }

    private String selection() {
        Stream<String> values = needed.stream()
                .map(column -> table.isReaders(column)
                        ? dialect.toListText(column, inRow(column))
                        : dialect.toText(column, inRow(column)))
                .map(text -> "LEFT(%s, %d)".formatted(text, RowDocuments.VALUE_CHARS + 1));
        return Stream.concat(table.key().stream().map(column -> dialect.toText(column, inRow(column))), values)
                .collect(joining(", "));
    }

    private Item item(Database.Row row, int from) {
        int width = table.key().size();
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < needed.size(); i++) {
            String name = needed.get(i).name();
            row.value(from + width + i).ifPresent(value -> values.put(name, value));
        }
        return documents.item(row.texts(from, width), values);
    }

    private String inRow(Column column) {
        return "t." + dialect.quote(column.name());
    }

    private String eachKey(String separator, Function<Column, String> expression) {
        return table.key().stream().map(expression).collect(joining(separator));
    }
}
