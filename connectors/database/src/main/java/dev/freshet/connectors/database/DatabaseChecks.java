package dev.freshet.connectors.database;

import dev.freshet.connectors.Check;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Tries what syncing needs, and changes nothing. */
record DatabaseChecks(DatabaseSettings settings, SqlDialect dialect, Database database) {
    static Check verdict(String what, boolean ok, String found, String fix) {
        return ok ? Check.passed(what, found) : Check.failed(what, fix);
    }

    List<Check> run() throws IOException {
        database.execute("SELECT 1");
        List<Check> checks = new ArrayList<>(List.of(
                Check.passed("connection", "Signed in as " + settings.server().user())));
        TableDiscovery survey = TableDiscovery.take(database, dialect, settings.tables());
        survey.problems().forEach((table, problem) -> checks.add(Check.failed("table " + table, problem)));
        for (CapturedTable table : survey.tables()) {
            checks.add(read(table));
            if (table.settings().readersColumn().isEmpty()
                    && table.settings().readers().equals(Readers.nobody())) {
                checks.add(Check.failed(
                        "readers of " + table.name(), "Nobody may read its rows. Set 'readers' or 'readers-column'"));
            }
        }
        if (!settings.tables().isEmpty()) {
            checks.addAll(dialect.check(database, survey.tables()));
        }
        if (settings.catalogue().isPresent()) {
            CatalogueSettings catalogue = settings.catalogue().get();
            int objects = new Catalogue(
                            database,
                            dialect.catalogue(),
                            catalogue,
                            settings.server().database())
                    .read()
                    .size();
            checks.add(verdict(
                    "catalogue",
                    !catalogue.readers().equals(Readers.nobody()),
                    objects + " objects",
                    "Nobody may read it. Set 'catalogue.readers', or 'catalogue.enabled: false'"));
        }
        return checks;
    }

    private Check read(CapturedTable table) {
        String what = "table " + table.name();
        try {
            new Rows(database, dialect, table, settings.server().database()).page(List.of());
            return Check.passed(what, "Its rows can be read");
        } catch (IOException e) {
            return Check.failed(
                    what,
                    "%s. It needs: GRANT SELECT ON %s.%s TO %s"
                            .formatted(
                                    e.getMessage(),
                                    dialect.quote(table.name().schema()),
                                    dialect.quote(table.name().table()),
                                    dialect.quote(settings.server().user())));
        }
    }
}
