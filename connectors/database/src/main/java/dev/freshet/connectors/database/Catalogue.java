package dev.freshet.connectors.database;

import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The database's own objects as documents: tables with their columns and keys, and the definitions of the rest. */
record Catalogue(Database database, Queries queries, CatalogueSettings settings, String databaseName) {
    /** No row's id has a colon. */
    static final String PREFIX = "catalogue:";

    /**
     * Each is in a fixed order, so that an unchanged object gives the same text.
     *
     * @param columns schema, table, table's comment, column, type, whether nullable, default, comment
     * @param keys schema, table, constraint's name, its definition
     * @param definitions type, schema, name, what tells it from namesakes, the table it is on, comment, SQL
     */
    record Queries(String columns, String keys, String definitions) {}

    List<Item> read() throws IOException {
        List<Item> items = new ArrayList<>();
        if (settings.types().contains("table")) {
            Map<TableName, List<Database.Row>> keys = byTable(queries.keys());
            byTable(queries.columns()).forEach((table, columns) -> {
                if (settings.wants("table", table.toString())) {
                    items.add(table(table, columns, keys.getOrDefault(table, List.of())));
                }
            });
        }
        for (Database.Row row : database.query(queries.definitions())) {
            if (settings.wants(row.text(0), row.text(1) + "." + row.text(2))) {
                items.add(definition(row));
            }
        }
        return items;
    }

    private Map<TableName, List<Database.Row>> byTable(String query) throws IOException {
        return database.query(query).stream()
                .collect(Collectors.groupingBy(
                        row -> new TableName(row.text(0), row.text(1)), LinkedHashMap::new, Collectors.toList()));
    }

    private Item table(TableName table, List<Database.Row> columns, List<Database.Row> keys) {
        return item("table", table.toString(), "", table.schema(), table.table(), () -> {
            List<List<String>> cells =
                    new ArrayList<>(List.of(List.of("Column", "Type", "Nullable", "Default", "Comment")));
            columns.forEach(row ->
                    cells.add(List.of(row.text(3), row.text(4), row.is(5) ? "yes" : "no", row.text(6), row.text(7))));
            Markdown text = new Markdown()
                    .heading(1, "Table " + table)
                    .paragraph(columns.get(0).text(2))
                    .heading(2, "Columns")
                    .table(cells);
            if (!keys.isEmpty()) {
                text.heading(2, "Keys");
                keys.forEach(key -> text.item(0, Markdown.BULLET, key.text(2) + ": " + key.text(3)));
            }
            return new Content(text.endList().toString());
        });
    }

    private Item definition(Database.Row row) {
        return item(row.text(0), row.text(1) + "." + row.text(2), row.text(3), row.text(1), row.text(4), () -> {
            String sql = row.value(6)
                    .orElseThrow(() ->
                            UnreadableException.unusable("Its definition is encrypted, or the user may not view it"));
            String comment =
                    row.text(5).lines().map(line -> "-- " + line + "\n").collect(joining());
            return settings.extractor()
                    .extractCode("sql", comment + sql.strip() + "\n")
                    .firstLine(null);
        });
    }

    private Item item(String type, String name, String qualifier, String schema, String table, Item.Loader loader) {
        String id = PREFIX + type + "/" + name + qualifier;
        return new Item(
                Limits.utf8Length(id) <= Limits.ID_BYTES ? id : PREFIX + Hashes.of(id),
                settings.readers(),
                null,
                () -> loader.load()
                        .type(type)
                        .title(name)
                        .metadata("database", databaseName)
                        .metadata("schema", schema)
                        .metadata("table", table.isEmpty() ? List.of() : List.of(table)));
    }
}
