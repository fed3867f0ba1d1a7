package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Installation;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A database's rows and catalogue. Rows are never listed for a full scan: the change log says what happened to them, and a
 * table is read again only when that cannot be relied on.
 */
final class DatabaseSource implements Source {
    private final DatabaseSettings settings;
    private final SqlDialect dialect;
    private final Database database;
    private volatile @Nullable Installation installation;
    private final ScanTrigger wake = new ScanTrigger();
    private volatile @Nullable TableSync follower;
    private boolean logFailed;
    private long surveyedAt;

    DatabaseSource(DatabaseSettings settings, SqlDialect dialect) {
        this.settings = settings;
        this.dialect = dialect;
        this.database = new Database(settings.server(), dialect);
    }

    @Override
    public void join(Installation installation) {
        this.installation = installation;
    }

    @Override
    public void watch(Hints hints) {
        wake.sendTo(hints);
    }

    @Override
    public void scan(Scan scan) throws IOException {
        wake.hold();
        TableSync current = follower;
        boolean survey = current == null || scan.isFull() || scan.isOnDemand();
        if (current == null) {
            current = new TableSync(settings.server(), dialect, database, requireNonNull(installation), wake, scan);
            follower = current;
        }
        try {
            if (scan.isFull() && scan.isOnDemand()) {
                if (logFailed) {
                    current.startOver(scan);
                } else {
                    current.forgetTables(scan);
                }
            }
            boolean more = true;
            while (more) {
                if (survey
                        || System.nanoTime() - surveyedAt
                                >= settings.pollInterval().toNanos()) {
                    survey(current, scan);
                    survey = false;
                }
                more = current.step(scan);
            }
            logFailed = false;
            wake.resume();
        } catch (IOException | RuntimeException e) {
            logFailed = current.hasFailed();
            close();
            throw e;
        }
    }

    /** Reports all but rows, and deletes what belongs to no table that is followed and to no object. */
    private void survey(TableSync current, Scan scan) throws IOException {
        TableDiscovery survey = TableDiscovery.take(database, dialect, settings.tables());
        current.follow(survey.tables(), scan);
        Set<String> kept = new HashSet<>();
        survey.tables().forEach(table -> kept.add(RowIds.prefix(table.name())));
        for (List<Item> items : List.of(survey.problemItems(), catalogue())) {
            for (Item item : items) {
                kept.add(item.id());
                scan.offer(item);
            }
        }
        scan.knownIds(id -> !kept.contains(id) && !kept.contains(id.substring(0, id.indexOf('/') + 1)))
                .forEach(scan::delete);
        surveyedAt = System.nanoTime();
    }

    private List<Item> catalogue() throws IOException {
        Optional<CatalogueSettings> wanted = settings.catalogue();
        return wanted.isEmpty()
                ? List.of()
                : new Catalogue(
                                database,
                                dialect.catalogue(),
                                wanted.get(),
                                settings.server().database())
                        .read();
    }

    @Override
    public Optional<Item> fetch(String id) throws IOException {
        return candidates(id).stream().filter(item -> item.id().equals(id)).findAny();
    }

    private List<Item> candidates(String id) throws IOException {
        if (id.startsWith(Catalogue.PREFIX)) {
            return catalogue();
        }
        Optional<TableSettings> owner = settings.tableOf(id);
        if (owner.isEmpty()) {
            return TableDiscovery.take(database, dialect, settings.tables()).problemItems();
        }
        for (CapturedTable table :
                TableDiscovery.take(database, dialect, List.of(owner.get())).tables()) {
            Optional<List<String>> key = RowIds.keyOf(table, id);
            if (key.isPresent()) {
                return new Rows(database, dialect, table, settings.server().database())
                        .find(List.of(key.get()))
                        .items();
            }
        }
        return List.of();
    }

    @Override
    public Optional<Readers> fixedReadersOf(String id) {
        return id.startsWith(Catalogue.PREFIX)
                ? settings.catalogue().map(CatalogueSettings::readers)
                : settings.tableOf(id)
                        .filter(table -> table.readersColumn().isEmpty())
                        .map(TableSettings::readers);
    }

    @Override
    public List<Check> check() throws IOException {
        return new DatabaseChecks(settings, dialect, database).run();
    }

    @Override
    public void release() throws IOException {
        dialect.capture(database, requireNonNull(installation).uniqueId()).release();
    }

    @Override
    public void close() {
        TableSync last = follower;
        follower = null;
        if (last != null) {
            last.close();
        }
        database.close();
    }
}
