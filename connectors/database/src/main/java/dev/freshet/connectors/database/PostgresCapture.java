package dev.freshet.connectors.database;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.Installation;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A replication slot and a publication, which share a name. */
record PostgresCapture(Database database, PostgresDialect dialect, String name) implements Capture {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    /** The tables whose every change is published, each with a token that changes if it is added or made again. */
    static Map<TableName, String> published(Database database, String publication) throws IOException {
        Map<TableName, String> tokens = new HashMap<>();
        database.query("""
                SELECT t.schemaname, t.tablename, concat_ws('/', p.oid, c.oid, r.oid)
                FROM pg_publication p
                JOIN pg_publication_tables t ON t.pubname = p.pubname
                JOIN pg_namespace n ON n.nspname = t.schemaname
                JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = t.tablename
                LEFT JOIN pg_publication_rel r ON r.prpubid = p.oid AND r.prrelid = c.oid
                WHERE p.pubname = ? AND p.pubinsert AND p.pubupdate AND p.pubdelete AND p.pubtruncate
                  AND to_jsonb(t) ->> 'rowfilter' IS NULL""", publication)
                .forEach(row -> tokens.put(new TableName(row.text(0), row.text(1)), row.text(2)));
        return tokens;
    }

    static String notPublished(CapturedTable table, String publication) {
        return "Publication %s must publish every insert, update, delete and truncate of %s"
                .formatted(publication, table.name());
    }

    /** A slot cannot read what was logged before its publication was made. */
    @Override
    public boolean hasGapAfter(String position, List<CapturedTable> tables) throws IOException {
        return !hasSlot() || !hasPublication();
    }

    @Override
    public Map<TableName, String> follow(List<CapturedTable> tables) throws IOException {
        for (Check check : new PostgresChecks(database, dialect).server()) {
            if (!check.ok()) {
                throw new SourceUnavailableException(check.detail());
            }
        }
        if (dialect.publication().isEmpty()) {
            publishOnly(tables);
        }
        Map<TableName, String> tokens = published(database, publication());
        for (CapturedTable table : tables) {
            if (!tokens.containsKey(table.name())) {
                throw new SourceUnavailableException(notPublished(table, publication()));
            }
        }
        if (!hasSlot()) {
            dropSlot();
            database.execute("SELECT pg_create_logical_replication_slot(?, 'pgoutput')", name);
        }
        return tokens;
    }

    private void publishOnly(List<CapturedTable> tables) throws IOException {
        if (!hasPublication()) {
            dropSlot();
            database.execute("CREATE PUBLICATION " + name + " WITH (publish_via_partition_root = true)");
        }
        Set<TableName> surplus = new HashSet<>(published(database, name).keySet());
        for (CapturedTable table : tables) {
            if (!surplus.remove(table.name())) {
                database.execute("ALTER PUBLICATION " + name + " ADD TABLE " + table.from());
            }
        }
        for (TableName table : surplus) {
            database.execute("ALTER PUBLICATION " + name + " DROP TABLE ONLY " + PostgresDialect.quoted(table));
        }
    }

    @Override
    public Map<String, String> connectorProperties(Installation installation) {
        return Map.of(
                "connector.class",
                "io.debezium.connector.postgresql.PostgresConnector",
                "database.dbname",
                dialect.server().database(),
                "database.sslmode",
                requireNonNull(dialect.driverProperties().get("sslmode")),
                "plugin.name",
                "pgoutput",
                "slot.name",
                name,
                "slot.retry.delay.ms",
                "500",
                "publication.name",
                publication(),
                "publication.autocreate.mode",
                "disabled",
                "message.prefix.include.list",
                name,
                "poll.interval.ms",
                "20");
    }

    /** Acknowledging the mark also lets the server drop its log while the followed tables are quiet. */
    @Override
    public Predicate<Changes> markEnd(List<CapturedTable> tables) throws IOException {
        String mark = Hashes.of(UUID.randomUUID().toString());
        database.execute("SELECT pg_logical_emit_message(true, ?, decode(?, 'hex'))", name, mark);
        return changes -> changes.marks().contains(mark);
    }

    /** A commit is in the log before others see it: for as long as a synchronous standby takes to answer. */
    @Override
    public void awaitVisible(Changes changes) throws IOException {
        if (!changes.transactions().isEmpty()) {
            // The log has only the low 32 bits of a transaction's id.
            awaitNone(
                    "A logged transaction is still not visible. Is a synchronous standby down?",
                    """
                    SELECT 1 FROM unnest(string_to_array(?, ',')::bigint[]) x, txid_current_snapshot() s
                    WHERE NOT txid_visible_in_snapshot(
                        txid_snapshot_xmax(s) + ((x - txid_snapshot_xmax(s) + 2147483648) & 4294967295) - 2147483648, s)""",
                    changes.transactions().stream().map(String::valueOf).collect(joining(",")));
        }
    }

    @Override
    public Set<String> writersOf(CapturedTable table) throws IOException {
        String relation = PostgresDialect.quoted(table.name());
        return database.query("""
                SELECT virtualtransaction FROM pg_locks
                WHERE mode = 'RowExclusiveLock' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
                  AND (relation = ?::regclass OR relation IN (SELECT relid FROM pg_partition_tree(?::regclass)))""", relation, relation).stream()
                .map(row -> row.text(0))
                .collect(Collectors.toSet());
    }

    @Override
    public void release() throws IOException {
        dropSlot();
        database.execute("DROP PUBLICATION IF EXISTS " + name);
    }

    private void dropSlot() throws IOException {
        awaitNone(
                "Replication slot " + name + " is still in use",
                "SELECT 1 FROM pg_replication_slots WHERE slot_name = ? AND active",
                name);
        database.execute(
                "SELECT pg_drop_replication_slot(slot_name) FROM pg_replication_slots WHERE slot_name = ?", name);
    }

    private boolean hasSlot() throws IOException {
        return !database.query("""
                SELECT 1 FROM pg_replication_slots
                WHERE slot_name = ? AND database = current_database() AND wal_status IS DISTINCT FROM 'lost'""", name).isEmpty();
    }

    private boolean hasPublication() throws IOException {
        return !database.query("SELECT 1 FROM pg_publication WHERE pubname = ?", publication())
                .isEmpty();
    }

    private String publication() {
        return dialect.publication().orElse(name);
    }

    private void awaitNone(String otherwise, String query, String parameter) throws IOException {
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        while (!database.query(query, parameter).isEmpty()) {
            if (System.nanoTime() - deadline > 0) {
                throw new SourceUnavailableException(otherwise);
            }
            Threads.pause(Duration.ofMillis(20));
        }
    }
}
