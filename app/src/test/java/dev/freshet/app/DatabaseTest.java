package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.database.TestPostgres;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real PostgreSQL, through the whole pipeline. */
class DatabaseTest {
    @TempDir
    Path folder;

    @Test
    void shouldFollowADatabaseAcrossARestartAndReleaseItWhenRemoved() throws SQLException {
        try (TestPostgres database = new TestPostgres();
                TestFreshet freshet = new TestFreshet(folder)) {
            database.sql("""
                    CREATE TABLE plans (id int PRIMARY KEY, name text);
                    INSERT INTO plans VALUES (1, 'marmot'), (2, 'vole');
                    CREATE PROCEDURE charge() LANGUAGE sql AS $$ SELECT 1 AS lemming $$""");
            Map<String, Object> source = database.source();
            source.put("readers", List.of("group:finance"));
            source.put("tables", Map.of("public.plans", Map.of("title", "name")));
            freshet.settings.put("sources", Map.of("billing", source));

            Client admin = freshet.start();
            admin.awaitIdle();
            Client ann = admin.as("ann@example.com", "finance");
            assertThat(ann.find("marmot")).containsExactly("public.plans/1");
            assertThat(ann.find("lemming")).containsExactly("catalogue:procedure/public.charge()");
            assertThat(admin.as("bob@example.com").find("marmot")).isEmpty();
            assertThat(freshet.command("sources", "check", "billing").exit()).isZero();

            database.sql("UPDATE plans SET name = 'gopher' WHERE id = 1");
            eventually().until(() -> ann.find("gopher").contains("public.plans/1"));

            freshet.stop();
            database.sql("DELETE FROM plans WHERE id = 2; INSERT INTO plans VALUES (3, 'beaver')");
            Client restarted = freshet.start();
            restarted.awaitIdle();
            assertThat(restarted.find("vole beaver")).containsExactly("public.plans/3");
            assertThat(restarted.get("/v1/sources").body()).contains("billing").doesNotContain(TestPostgres.PASSWORD);
            assertThat(storedAboutSources(freshet)).contains("lsn").doesNotContain(TestPostgres.PASSWORD);

            assertThat(database.slots()).hasSize(1);
            assertThat(freshet.command("sources", "remove", "billing").exit()).isZero();
            eventually()
                    .until(() -> database.slots().isEmpty()
                            && database.sql("SELECT pubname FROM pg_publication")
                                    .isEmpty()
                            && restarted.find("gopher").isEmpty());
        }
    }

    private static String storedAboutSources(TestFreshet freshet) {
        List<LogRecord> entries = freshet.read(freshet.cluster().topics().ledger());
        try (KafkaLog sources =
                new KafkaLog(freshet.cluster(), freshet.cluster().topics().sources())) {
            sources.scan(0, 0, entries::add);
        }
        return entries.stream()
                .filter(entry -> entry.value() != null)
                .map(entry -> new String(entry.value(), UTF_8))
                .collect(joining());
    }
}
