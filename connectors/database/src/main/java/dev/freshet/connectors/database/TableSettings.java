package dev.freshet.connectors.database;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How one table's rows become documents.
 *
 * @param columns those that make the text. Empty means all.
 * @param readers every row's, unless there is a readers column
 */
record TableSettings(
        TableName name,
        List<String> title,
        List<String> columns,
        Optional<UrlTemplate> url,
        Optional<String> readersColumn,
        Readers readers) {

    static TableSettings read(TableName name, Section settings, SourceContext context) {
        Optional<String> readersColumn = settings.text("readers-column");
        if (readersColumn.isEmpty() && settings.keys().contains("readers-column")) {
            throw settings.invalid("readers-column", "is empty; name a column, or leave the setting out");
        }
        if (readersColumn.isPresent()
                && (context.fixedReaders().isPresent() || settings.keys().contains("readers"))) {
            throw settings.invalid(
                    "readers-column",
                    "cannot be used under 'readers'. Set 'readers' on the other tables and on the catalogue instead");
        }
        Optional<List<String>> columns = settings.list("columns");
        if (settings.keys().contains("columns") && columns.orElse(List.of()).isEmpty()) {
            throw settings.invalid("columns", "is empty; list some, or leave the setting out for all");
        }
        Optional<String> url = settings.text("url");
        if (url.isPresent() && !url.get().matches("(?i)https?://[^/?#@{}\\s]+([/?#]\\S*)?")) {
            throw settings.invalid("url", "must be an http:// or https:// address, with any {column} after the host");
        }
        return new TableSettings(
                name,
                settings.list("title").orElse(List.of()),
                columns.orElse(List.of()),
                url.map(UrlTemplate::new),
                readersColumn,
                DatabaseSettings.readers(settings, context));
    }

    /** Every column that a setting names. */
    List<String> namedColumns() {
        return Stream.of(
                        title,
                        columns,
                        url.map(UrlTemplate::columns).orElse(List.of()),
                        readersColumn.stream().toList())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    String fingerprint() {
        return Hashes.ofParts(List.of(
                Hashes.ofParts(title),
                Hashes.ofParts(columns),
                url.map(UrlTemplate::text).orElse(""),
                readersColumn.orElse(""),
                readers.id()));
    }
}
