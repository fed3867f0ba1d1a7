package dev.freshet.connectors.database;

import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a row as Markdown: short values as a list, and each long one under its column's name. */
final class RowDocuments {
    /** A page of rows is held in memory. */
    static final int VALUE_CHARS = 1_000_000;

    private static final int SHORT_CHARS = 200;

    private final CapturedTable table;
    private final TableSettings settings;
    private final List<Column> shown;
    private final String database;

    RowDocuments(CapturedTable table, String database) {
        this.table = table;
        this.settings = table.settings();
        this.shown = table.shown();
        this.database = database;
    }

    /** @param row by column name, without nulls */
    Item item(List<String> key, Map<String, String> row) {
        String id = RowIds.of(table.name(), key);
        Readers readers = settings.readersColumn()
                .map(column -> RowReaders.parse(row.getOrDefault(column, "")))
                .orElse(settings.readers());
        return new Item(id, readers, null, () -> {
            if (RowIds.keyOf(table, id).isEmpty()) {
                throw UnreadableException.unusable(
                        "The row's key is too long for an id of %d bytes".formatted(Limits.ID_BYTES));
            }
            return content(key, row);
        });
    }

    private Content content(List<String> key, Map<String, String> row) throws UnreadableException {
        for (Map.Entry<String, String> value : row.entrySet()) {
            if (value.getValue().codePoints().count() > VALUE_CHARS) {
                throw UnreadableException.unusable(
                        "Column '%s' is over the limit of %d characters".formatted(value.getKey(), VALUE_CHARS));
            }
        }
        String title = settings.title().stream()
                .map(column -> row.getOrDefault(column, ""))
                .collect(joining(" "))
                .strip()
                .replaceAll("\\s+", " ");
        if (title.isEmpty()) {
            title = table.name() + " " + String.join(", ", key);
        }
        Markdown text = new Markdown().heading(1, Limits.cut(title, Limits.TITLE_BYTES));
        Map<String, String> sections = new LinkedHashMap<>();
        for (Column column : shown) {
            String value = row.getOrDefault(column.name(), "").strip();
            if (value.length() > SHORT_CHARS || value.contains("\n")) {
                sections.put(column.name(), value);
            } else if (!value.isEmpty()) {
                text.item(0, Markdown.BULLET, column.name() + ": " + value);
            }
        }
        text.endList();
        sections.forEach((name, value) -> text.heading(2, name).paragraph(value));
        return new Content(text.toString())
                .type("row")
                .title(title)
                .url(settings.url().flatMap(url -> url.fill(row)).orElse(null))
                .metadata("database", database)
                .metadata("schema", table.name().schema())
                .metadata("table", table.name().table());
    }
}
