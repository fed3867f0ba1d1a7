package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.TestInstallation;
import dev.freshet.schemas.Readers;
import io.debezium.config.Configuration;
import io.debezium.connector.sqlserver.SqlServerConnectorConfig;
import io.debezium.data.Envelope;
import io.debezium.relational.TableId;
import io.debezium.time.NanoTimestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;

/** What can be shown without a SQL Server: the connector accepts our settings, and we understand events of its schemas. */
class SqlServerConnectorTest {
    private static final TableName ORDERS = new TableName("dbo", "Order Lines");
    private static final Map<String, ?> OFFSET = Map.of(
            "commit_lsn", "0000002a:00000758:0005", "change_lsn", "0000002a:00000758:0003", "event_serial_no", 2L);
    private static final Schema ROW = SchemaBuilder.struct()
            .optional()
            .name("Value")
            .field("Id", Schema.INT32_SCHEMA)
            .field("At", NanoTimestamp.schema())
            .field("Notes", Schema.OPTIONAL_STRING_SCHEMA)
            .build();

    private final List<Column> key =
            List.of(new Column("Id", "int", Column.Kind.EXACT), new Column("At", "datetime2(7)", Column.Kind.EXACT));
    private final Server server = Server.read(
            Section.of(
                    Map.of(
                            "host",
                            "127.0.0.1",
                            "database",
                            "billing",
                            "user",
                            "freshet",
                            "password",
                            "secret",
                            "tls",
                            "verify",
                            "debezium",
                            Map.of("driver.hostNameInCertificate", "db.example.com")),
                    Map.of()),
            1433);
    private final SqlServerDialect dialect = new SqlServerDialect(server);
    private final Configuration configuration = configuration();
    private final SqlServerConnectorConfig connector = new SqlServerConnectorConfig(configuration);
    private final Schema source = connector.getSourceInfoStructMaker().schema();
    private final Envelope envelope = Envelope.defineSchema()
            .withName("Envelope")
            .withRecord(ROW)
            .withSource(source)
            .build();

    private Configuration configuration() {
        TableSettings settings =
                new TableSettings(ORDERS, List.of(), List.of(), Optional.empty(), Optional.empty(), Readers.nobody());
        return Configuration.from(EngineProperties.of(
                server,
                dialect,
                dialect.capture(new Database(server, dialect), "id"),
                new TestInstallation(),
                List.of(new CapturedTable(settings, "[dbo].[Order Lines]", key, key))));
    }

    @Test
    void shouldPassTheConnectorsOwnValidation() {
        List<String> problems = new ArrayList<>();
        configuration.validateAndRecord(SqlServerConnectorConfig.ALL_FIELDS, problems::add);

        assertThat(problems).isEmpty();
        assertThat(connector.getSnapshotMode()).isEqualTo(SqlServerConnectorConfig.SnapshotMode.NO_DATA);
        assertThat(connector
                        .getTableFilters()
                        .dataCollectionFilter()
                        .isIncluded(new TableId("billing", "dbo", "Order Lines")))
                .isTrue();
        assertThat(connector
                        .getTableFilters()
                        .dataCollectionFilter()
                        .isIncluded(new TableId("billing", "dbo", "Order Lines 2")))
                .isFalse();
        assertThat(connector.getColumnFilter().matches("billing", "dbo", "Order Lines", "At"))
                .isTrue();
        assertThat(connector.getColumnFilter().matches("billing", "dbo", "Order Lines", "Notes"))
                .isFalse();
        assertThat(connector.getJdbcConfig().asMap())
                .containsEntry("encrypt", "true")
                .containsEntry("trustServerCertificate", "false")
                .containsEntry("hostNameInCertificate", "db.example.com");
        assertThat(configuration.getString("schema.history.internal.consumer.security.protocol"))
                .isEqualTo("SASL_PLAINTEXT");
    }

    @Test
    void shouldTakeOnlyKeysFromEvents() {
        Changes changes = changes(
                OFFSET,
                envelope.update(row(1), row(1), source("Order Lines"), Instant.EPOCH),
                envelope.delete(row(2), source("Order Lines"), Instant.EPOCH),
                envelope.create(row(3), source("Order Lines"), Instant.EPOCH),
                envelope.create(row(4), source("Other"), Instant.EPOCH));

        String at = "2026-03-01T09:30:00.1234567";
        assertThat(changes.keys())
                .isEqualTo(Map.of(ORDERS, Set.of(List.of("1", at), List.of("2", at), List.of("3", at))));
        assertThat(changes.toString()).doesNotContain("unavailable");
        assertThat(Changes.field(changes.position().orElseThrow(), "event_serial_no"))
                .isEqualTo("2");
        assertThat(SqlServerCapture.lsnOf(changes.position().orElseThrow())).isEqualTo("0000002A000007580005");
    }

    @Test
    void shouldNotResumeFromAnUnfinishedLookAtTheSchema() {
        Struct event = envelope.create(row(1), source("Order Lines"), Instant.EPOCH);
        assertThat(changes(Map.of("snapshot", "INITIAL", "snapshot_completed", false), event)
                        .position())
                .isEmpty();
        assertThat(changes(Map.of("snapshot", "INITIAL", "snapshot_completed", true), event)
                        .position())
                .isPresent();
    }

    @Test
    void shouldPageByACompositeKey() {
        List<String> parameters = new ArrayList<>();
        assertThat(dialect.after(key, List.of("7", "2026-03-01"), parameters))
                .isEqualTo(
                        "t.[Id] >= CONVERT(int, ?) AND (t.[Id] > CONVERT(int, ?) OR (t.[At] > CONVERT(datetime2(7), ?)))");
        assertThat(parameters).containsExactly("7", "7", "2026-03-01");
    }

    private static Changes changes(Map<String, ?> offset, Struct... events) {
        return Changes.of(
                Stream.of(events)
                        .map(event -> new SourceRecord(Map.of(), offset, "topic", event.schema(), event))
                        .toList(),
                Map.of(ORDERS, List.of("Id", "At")));
    }

    private static Struct row(int id) {
        return new Struct(ROW)
                .put("Id", id)
                .put("At", NanoTimestamp.toEpochNanos(LocalDateTime.parse("2026-03-01T09:30:00.1234567"), null))
                .put("Notes", "__debezium_unavailable_value");
    }

    private Struct source(String table) {
        return new Struct(source)
                .put("version", "3")
                .put("connector", "sqlserver")
                .put("name", "freshet")
                .put("ts_ms", 0L)
                .put("db", "billing")
                .put("schema", "dbo")
                .put("table", table);
    }
}
