package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.SourceState;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresRecoveryTest extends PostgresRig {
    @Test
    void shouldResumeFromTheLogAndReadTablesAgainOnlyWhenAskedTo() {
        settings.put("list-interval", "300ms");
        start();
        rig.stop();
        renameBasicUnlogged("Unlogged");
        database.sql("DELETE FROM plans WHERE id = 2; INSERT INTO plans VALUES (3, 'Team', null)");

        start();
        Instant first = rig.status().getLastSyncAt();
        SyncRig.until(() -> rig.status().getLastSyncAt().isAfter(first.plusMillis(700)));
        assertThat(rig.texts()).containsOnlyKeys("public.plans/1", "public.plans/3");
        assertThat(info("public.plans/1").getTitle()).isEqualTo("Basic");

        rig.sync(true);
        assertThat(info("public.plans/1").getTitle()).isEqualTo("Unlogged");
    }

    @Test
    void shouldResumeALoadWhereItStopped() {
        database.sql("INSERT INTO plans SELECT n, 'Plan ' || n FROM generate_series(3, 3000) n");
        rig.setRoom(false);
        launch();
        SyncRig.until(() -> rig.status().getState() == SourceState.SYNCING);
        rig.allowSlices(2);
        SyncRig.until(() -> rig.checkpoint().contains("\"after\":[\"" + 2 * Rows.PAGE + "\"]"));
        rig.stop();
        renameBasicUnlogged("Unlogged");
        database.sql("DELETE FROM plans WHERE id IN (5, 2500)");

        rig.setRoom(true);
        start();
        assertThat(rig.texts()).hasSize(2998).doesNotContainKeys("public.plans/5", "public.plans/2500");
        // The pages before the stop were only checked at the end, not read first.
        assertThat(rig.writes().lastIndexOf("public.plans/1"))
                .isGreaterThan(rig.writes().indexOf("public.plans/3000"));
    }

    @Test
    void shouldAcknowledgeOnlyWhatKafkaHas() {
        start();
        rig.setRoom(false);
        database.sql("INSERT INTO plans SELECT n, 'Plan ' || n FROM generate_series(3, 500) n");
        String committed = database.sql("SELECT pg_current_wal_lsn()").get(0);
        String acknowledged =
                "SELECT confirmed_flush_lsn >= '%s' FROM pg_replication_slots WHERE database = current_database()"
                        .formatted(committed);
        SyncRig.until(() -> rig.status().getState() == SourceState.SYNCING);
        rig.stop();
        assertThat(database.sql(acknowledged)).containsExactly("f");

        rig.setRoom(true);
        start();
        assertThat(rig.texts()).hasSize(500);
        SyncRig.until(() -> {
            rig.sync(false);
            return database.sql(acknowledged).contains("t");
        });

        rig.dieAtNextCommit(SyncRig.Death.BEFORE_COMMIT);
        database.sql("DELETE FROM plans WHERE id = 1");
        SyncRig.until(() -> rig.get("public.plans/1") == null);
    }

    @Test
    void shouldRemoveRowsThatWereDeletedWhileTheSlotWasLost() {
        start();
        rig.stop();
        SyncRig.until(
                () -> database.sql("SELECT 1 FROM pg_replication_slots WHERE database = current_database() AND active")
                        .isEmpty());
        database.sql("SELECT pg_drop_replication_slot('%s')"
                .formatted(database.slots().get(0)));
        database.sql("DELETE FROM plans WHERE id = 1; UPDATE plans SET name = 'Max' WHERE id = 2");

        start();
        assertThat(rig.texts()).containsOnlyKeys("public.plans/2");
        assertThat(info("public.plans/2").getTitle()).isEqualTo("Max");

        database.sql(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user AND pid <> pg_backend_pid()");
        database.sql("DELETE FROM plans");
        SyncRig.until(() -> rig.texts().isEmpty());
    }

    @Test
    void shouldApplyChangedSettingsAndTables() throws SQLException {
        database.sql("CREATE TABLE teams (id int PRIMARY KEY); INSERT INTO teams VALUES (1)");
        start();

        try (Connection slow = database.connect()) {
            // Written before the table is followed, and committed after.
            slow.setAutoCommit(false);
            TestPostgres.run(slow, "INSERT INTO teams VALUES (2)");
            settings.put(
                    "tables",
                    Map.of(
                            "plans",
                            Map.of("columns", List.of("notes")),
                            "teams",
                            Map.of("readers", List.of("user:ann@example.com"))));
            launch();
            SyncRig.until(() -> rig.texts().get("public.plans/1").equals("# public.plans 1\n\n- notes: small\n"));
            slow.commit();
        }
        assertThat(rig.settle().readableBy("ann@example.com")).hasSize(4);
        assertThat(rig.readableBy("bob@example.com")).hasSize(2);

        settings.put("tables", Map.of("teams", Map.of()));
        start();
        assertThat(rig.readableBy("bob@example.com")).containsExactlyInAnyOrder("public.teams/1", "public.teams/2");
        assertThat(rig.texts()).hasSize(2);
        assertThat(database.sql("SELECT tablename FROM pg_publication_tables")).containsExactly("teams");

        settings.remove("tables");
        settings.remove("catalogue");
        start();
        assertThat(rig.texts()).containsOnlyKeys("catalogue:table/public.plans", "catalogue:table/public.teams");
        assertThat(database.slots()).isEmpty();
    }

    @Test
    void shouldKeepRowsWhileTheDatabaseIsDownButNarrowTheirReaders() {
        start();
        database.sqlAsAdmin("ALTER ROLE %s NOLOGIN".formatted(database.name));
        assertThat(launch().settle().status().getLastError()).contains("not permitted to log in");
        assertThat(rig.readableBy("ada@example.com")).hasSize(2);

        Object tables = settings.put("tables", Map.of("plans", Map.of("readers", List.of())));
        assertThat(launch().settle().readableBy("ada@example.com")).isEmpty();

        rig.stop();
        settings.put("tables", tables);
        database.sqlAsAdmin("ALTER ROLE %s LOGIN".formatted(database.name));
        start();
        assertThat(rig.readableBy("ada@example.com")).hasSize(2);
    }
}
