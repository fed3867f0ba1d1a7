package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.Installation;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps tables' documents current: it takes turns between the change log and a page of any table that is being loaded.
 * After an exception it may be ahead of the checkpoint, and must be closed. For the scanning thread only.
 */
final class TableSync implements AutoCloseable {
    private static final Duration LONGEST_START = Duration.ofMinutes(5);
    private static final Duration PATIENCE = Duration.ofMillis(100);

    private final Server server;
    private final SqlDialect dialect;
    private final Database database;
    private final Installation installation;
    private final Runnable wake;
    private final Capture capture;
    private final Map<TableName, Rows> tables = new HashMap<>();
    private final Map<TableName, TableLoad> loads = new LinkedHashMap<>();
    private DatabaseCheckpoint bookmark;
    private Map<String, String> engineProperties = Map.of();
    private @Nullable ChangeLog log;
    private @Nullable Predicate<Changes> end;
    private boolean seekingEnd;
    private long startedAt;

    TableSync(
            Server server, SqlDialect dialect, Database database, Installation installation, Runnable wake, Scan scan) {
        this.server = server;
        this.dialect = dialect;
        this.database = database;
        this.installation = installation;
        this.wake = wake;
        this.capture = dialect.capture(database, installation.uniqueId());
        this.bookmark = scan.checkpoint().map(DatabaseCheckpoint::parse).orElse(DatabaseCheckpoint.NONE);
    }

    /** Makes these the tables that are followed, and sets out for the log's present end. */
    void follow(List<CapturedTable> wanted, Scan scan) throws IOException {
        if (wanted.isEmpty()) {
            if (!bookmark.equals(DatabaseCheckpoint.NONE)) {
                close();
                capture.release();
                startOver(scan);
            }
            return;
        }
        if (!bookmark.position().isEmpty() && capture.hasGapAfter(bookmark.position(), wanted)) {
            // Saved first: once the log is set up again, nothing shows that there was a gap.
            startOver(scan);
        }
        Map<TableName, String> tokens = capture.follow(wanted);
        Map<TableName, String> fingerprints = new HashMap<>();
        wanted.forEach(
                table -> fingerprints.put(table.name(), table.fingerprint(tokens.getOrDefault(table.name(), ""))));
        DatabaseCheckpoint before = bookmark;
        save(bookmark.following(fingerprints), scan);

        tables.clear();
        loads.keySet().retainAll(fingerprints.keySet());
        for (CapturedTable table : wanted) {
            tables.put(table.name(), new Rows(database, dialect, table, server.database()));
            DatabaseCheckpoint.Load load = bookmark.of(table.name());
            boolean underWay = loads.containsKey(table.name()) && load.equals(before.of(table.name()));
            if (!load.done() && !underWay) {
                load(table.name(), load);
            }
        }
        Map<String, String> properties = EngineProperties.of(server, dialect, capture, installation, wanted);
        if (log == null || !properties.equals(engineProperties)) {
            close();
            engineProperties = properties;
            startedAt = System.nanoTime();
            log = new ChangeLog(properties, bookmark.position(), wanted, wake, this::explain);
        }
        seekingEnd = true;
    }

    /** Gives up the position in the log. The next {@link #follow} takes a new one, and reads every table again. */
    void startOver(Scan scan) {
        close();
        loads.clear();
        end = null;
        save(DatabaseCheckpoint.NONE, scan);
    }

    /** Has the next {@link #follow} read every table again. */
    void forgetTables(Scan scan) {
        loads.clear();
        save(bookmark.following(Map.of()), scan);
    }

    boolean hasFailed() {
        return log != null && log.hasFailed();
    }

    /** Reports a batch from the log and a page of a load. Tells whether there is more that a scan should wait for. */
    boolean step(Scan scan) throws IOException {
        if (log == null) {
            return false;
        }
        if (seekingEnd && end == null && !bookmark.position().isEmpty()) {
            end = capture.markEnd(tables.values().stream().map(Rows::table).toList());
            noteProgress(Changes.noneAt(bookmark.position()));
        }
        Optional<Changes> changes = log.take(nextLoad().isEmpty() && isBehind() ? PATIENCE : Duration.ZERO);
        if (changes.isPresent()) {
            apply(changes.get(), scan);
            log.saved(changes.get());
        }
        Optional<TableName> loading = nextLoad();
        if (loading.isPresent()) {
            TableName table = loading.get();
            DatabaseCheckpoint.Load reached = requireNonNull(loads.get(table)).step(scan);
            save(bookmark.with(table, reached), scan);
            if (reached.done()) {
                loads.remove(table);
            }
        }
        return isBehind();
    }

    private boolean isBehind() {
        return seekingEnd || !loads.isEmpty();
    }

    /** A load waits until the log has a position, or a change to a row that it has passed could be missed. */
    private Optional<TableName> nextLoad() throws IOException {
        if (bookmark.position().isEmpty()) {
            if (System.nanoTime() - startedAt > LONGEST_START.toNanos()) {
                throw new SourceUnavailableException("The change log has not started. Run: freshet sources check");
            }
            return Optional.empty();
        }
        for (Map.Entry<TableName, TableLoad> load : loads.entrySet()) {
            if (load.getValue().isReady()) {
                return Optional.of(load.getKey());
            }
        }
        return Optional.empty();
    }

    private void apply(Changes changes, Scan scan) throws IOException {
        capture.awaitVisible(changes);
        for (Map.Entry<TableName, Set<List<String>>> changed : changes.keys().entrySet()) {
            TableLoad.refresh(requireNonNull(tables.get(changed.getKey())), List.copyOf(changed.getValue()), scan);
        }
        DatabaseCheckpoint next = changes.position().map(bookmark::at).orElse(bookmark);
        for (TableName table : changes.upset()) {
            DatabaseCheckpoint.Load anew =
                    new DatabaseCheckpoint.Load(next.of(table).fingerprint(), List.of(), false);
            next = next.with(table, anew);
            load(table, anew);
        }
        save(next, scan);
        noteProgress(changes);
    }

    private void noteProgress(Changes changes) {
        if (end != null && end.test(changes)) {
            end = null;
            seekingEnd = false;
        }
    }

    private void load(TableName table, DatabaseCheckpoint.Load from) {
        loads.put(table, new TableLoad(requireNonNull(tables.get(table)), capture, from));
    }

    private void save(DatabaseCheckpoint next, Scan scan) {
        scan.saveCheckpoint(next.toJson());
        bookmark = next;
    }

    /** Debezium's own messages may quote a row, unless they are about its configuration. */
    private String explain(Throwable error) {
        Throwable root = error;
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException refusal) {
                return database.explain(refusal);
            }
            root = cause;
        }
        String message = String.valueOf(root.getMessage());
        return message.matches("(?s)(Connector configuration is not valid|Error configuring|The db history topic).*")
                ? server.withoutPassword(message)
                : root.getClass().getName() + ". If it lasts, run: freshet sync --full";
    }

    @Override
    public void close() {
        if (log != null) {
            log.close();
            log = null;
        }
    }
}
