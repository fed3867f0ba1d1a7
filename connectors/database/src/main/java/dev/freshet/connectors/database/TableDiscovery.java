package dev.freshet.connectors.database;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The configured tables, as the database has them now.
 *
 * @param problems why each of the others cannot be followed
 */
record TableDiscovery(List<CapturedTable> tables, Map<TableName, String> problems) {
    static TableDiscovery take(Database database, SqlDialect dialect, List<TableSettings> configured)
            throws IOException {
        TableDiscovery survey = new TableDiscovery(new ArrayList<>(), new LinkedHashMap<>());
        for (TableSettings table : configured) {
            try {
                survey.tables().add(dialect.describe(database, table));
            } catch (CapturedTable.Unfit e) {
                survey.problems().put(table.name(), String.valueOf(e.getMessage()));
            }
        }
        return survey;
    }

    /** Items that put the problems on the list of failures. */
    List<Item> problemItems() {
        List<Item> items = new ArrayList<>();
        problems.forEach(
                (table, problem) -> items.add(new Item(RowIds.of(table), Readers.nobody(), Hashes.of(problem), () -> {
                    throw UnreadableException.unusable(problem);
                })));
        return items;
    }
}
