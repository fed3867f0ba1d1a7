package dev.freshet.connectors.database;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.schemas.Readers;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** @param pollInterval between looks at the tables' shapes and at the catalogue */
record DatabaseSettings(
        Server server, List<TableSettings> tables, Optional<CatalogueSettings> catalogue, Duration pollInterval) {

    static DatabaseSettings read(Section settings, SourceContext context, int defaultPort, String defaultSchema) {
        Server server = Server.read(settings, defaultPort);
        Section section = settings.section("tables");
        Map<TableName, TableSettings> tables = new LinkedHashMap<>();
        for (String key : section.keys()) {
            TableName name = TableName.parse(key, defaultSchema);
            if (tables.put(name, TableSettings.read(name, section.section(key), context)) != null) {
                throw section.invalid(key, "names a table that is listed already");
            }
        }
        Optional<CatalogueSettings> catalogue = CatalogueSettings.read(settings.section("catalogue"), context);
        if (tables.isEmpty() && catalogue.isEmpty()) {
            throw settings.invalid("tables", "is required when the catalogue is turned off");
        }
        return new DatabaseSettings(
                server,
                List.copyOf(tables.values()),
                catalogue,
                settings.duration("poll-interval", Duration.ZERO).orElse(Duration.ofMinutes(1)));
    }

    /** A part's own {@code readers}, or else the source's, or else nobody. */
    static Readers readers(Section part, SourceContext context) {
        Optional<Readers> own = part.list("readers").map(Readers::anyOf);
        if (own.isEmpty() && part.keys().contains("readers")) {
            throw part.invalid("readers", "is empty; write [everyone], some readers, or [] for nobody");
        }
        return own.or(context::fixedReaders).orElse(Readers.nobody());
    }

    Optional<TableSettings> tableOf(String id) {
        return tables.stream()
                .filter(table -> id.startsWith(RowIds.prefix(table.name())))
                .findAny();
    }
}
