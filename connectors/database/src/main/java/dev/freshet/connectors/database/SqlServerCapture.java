package dev.freshet.connectors.database;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Installation;
import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** SQL Server's change data capture, which an administrator turns on. Nothing is made in the database. */
record SqlServerCapture(Database database, SqlServerDialect dialect) implements Capture {
    private static final String NOT_ENABLED =
            "Change data capture is off. Run in the database: EXEC sys.sp_cdc_enable_db";
    private static final String HISTORY = "schema.history.internal.";

    /** Log sequence numbers are 20 hexadecimal digits here, so that they compare as text. */
    private record Instance(String name, String createdAt, String oldest) {}

    static String lsnOf(String position) {
        String lsn = Changes.field(position, "commit_lsn").replace(":", "").toUpperCase(Locale.ROOT);
        return lsn.matches("\\p{XDigit}{20}") ? lsn : "";
    }

    /** Each table is checked, since Debezium moves up to a table's oldest change without a word. */
    @Override
    public boolean hasGapAfter(String position, List<CapturedTable> tables) throws IOException {
        String reached = lsnOf(position);
        String newest = newest();
        for (CapturedTable table : tables) {
            String oldest = instances(table).get(0).oldest();
            // An instance that was just made begins beyond all that has been captured.
            if (oldest.compareTo(reached) > 0 && oldest.compareTo(newest) <= 0) {
                return true;
            }
        }
        // The database was restored to an earlier time.
        return reached.compareTo(newest) > 0;
    }

    @Override
    public Map<TableName, String> follow(List<CapturedTable> tables) throws IOException {
        Map<TableName, String> tokens = new HashMap<>();
        for (CapturedTable table : tables) {
            tokens.put(table.name(), instances(table).get(0).createdAt());
        }
        return tokens;
    }

    @Override
    public Map<String, String> connectorProperties(Installation installation) {
        Map<String, String> properties = new HashMap<>(Map.of(
                "connector.class", "io.debezium.connector.sqlserver.SqlServerConnector",
                "database.names", dialect.server().database(),
                "include.schema.changes", "false",
                "snapshot.isolation.mode", "read_committed",
                "snapshot.locking.mode", "none",
                "poll.interval.ms", "100"));
        properties.put("schema.history.internal", "io.debezium.storage.kafka.history.KafkaSchemaHistory");
        properties.put(HISTORY + "kafka.topic", installation.historyTopic());
        Map<String, Object> client = installation.clientProperties();
        properties.put(HISTORY + "kafka.bootstrap.servers", String.valueOf(client.get("bootstrap.servers")));
        client.forEach((key, value) -> {
            properties.put(HISTORY + "producer." + key, String.valueOf(value));
            properties.put(HISTORY + "consumer." + key, String.valueOf(value));
        });
        properties.put(HISTORY + "producer.acks", "all");
        return properties;
    }

    /** The end is the last change that the capture job has copied for these tables. */
    @Override
    public Predicate<Changes> markEnd(List<CapturedTable> tables) throws IOException {
        List<String> ends = new ArrayList<>();
        for (CapturedTable table : tables) {
            List<Instance> instances = instances(table);
            String changes = dialect.quote(instances.get(instances.size() - 1).name() + "_CT");
            ends.add(database.query("SELECT CONVERT(char(20), MAX([__$start_lsn]), 2) FROM cdc." + changes)
                    .get(0)
                    .text(0));
        }
        String end = Collections.max(ends);
        return changes -> changes.position()
                .filter(position -> lsnOf(position).compareTo(end) >= 0)
                .isPresent();
    }

    List<Check> check(List<CapturedTable> tables) throws IOException {
        if (!isEnabled()) {
            return List.of(Check.failed("change data capture", NOT_ENABLED));
        }
        List<Check> checks = new ArrayList<>();
        for (CapturedTable table : tables) {
            try {
                markEnd(List.of(table));
                checks.add(Check.passed("changes of " + table.name(), "They are captured, and can be read"));
            } catch (SourceUnavailableException e) {
                checks.add(Check.failed("changes of " + table.name(), String.valueOf(e.getMessage())));
            }
        }
        checks.add(DatabaseChecks.verdict(
                "capture job",
                !newest().isEmpty(),
                "It has run",
                "Nothing has been captured yet. Start SQL Server Agent"));
        return checks;
    }

    private boolean isEnabled() throws IOException {
        return database.query("SELECT is_cdc_enabled FROM sys.databases WHERE database_id = DB_ID()")
                .get(0)
                .is(0);
    }

    private String newest() throws IOException {
        if (!isEnabled()) {
            throw new SourceUnavailableException(NOT_ENABLED);
        }
        return database.query("SELECT CONVERT(char(20), sys.fn_cdc_get_max_lsn(), 2)")
                .get(0)
                .text(0);
    }

    /** One or two, the older first. */
    private List<Instance> instances(CapturedTable table) throws IOException {
        if (!isEnabled()) {
            throw new SourceUnavailableException(NOT_ENABLED);
        }
        List<Instance> instances = database.query("""
                SELECT capture_instance, CONVERT(varchar(30), create_date, 126), CONVERT(char(20), start_lsn, 2)
                FROM cdc.change_tables WHERE source_object_id = OBJECT_ID(?) ORDER BY create_date""", table.from()).stream()
                .map(row -> new Instance(row.text(0), row.text(1), row.text(2)))
                .toList();
        if (instances.isEmpty()) {
            throw new SourceUnavailableException(
                    "Changes of %s are not captured. Run: EXEC sys.sp_cdc_enable_table @source_schema = N'%s', @source_name = N'%s', @role_name = NULL"
                            .formatted(
                                    table.name(),
                                    table.name().schema().replace("'", "''"),
                                    table.name().table().replace("'", "''")));
        }
        return instances;
    }
}
