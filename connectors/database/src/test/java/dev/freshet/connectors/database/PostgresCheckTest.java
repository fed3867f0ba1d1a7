package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresCheckTest extends PostgresRig {
    private List<String> fixes() {
        return SourceChecks.run(
                        SourceDefinition.read("test", Section.of(settings, Map.of()), data, TestExtractor.create()))
                .stream()
                .filter(check -> !check.ok())
                .map(Check::detail)
                .toList();
    }

    @Test
    void shouldSayWhatToFixUntilTheLeastRightsAreEnough() {
        assertThat(fixes()).isEmpty();
        assertThat(database.slots()).isEmpty();

        String reader = database.name + "_reader";
        database.sqlAsAdmin("CREATE ROLE " + reader + " LOGIN");
        settings.put("user", reader);
        assertThat(String.join("\n", fixes()))
                .contains("GRANT SELECT ON \"public\".\"plans\"", "REPLICATION", "GRANT CREATE", "Only its owner");
        assertThat(launch().settle().status().getLastError()).contains("ALTER ROLE", "REPLICATION");
        rig.stop();

        settings.put("publication", "search");
        database.sqlAsAdmin("ALTER ROLE %s REPLICATION; GRANT SELECT ON plans TO %s".formatted(reader, reader));
        database.sql("CREATE PUBLICATION search FOR TABLE plans WITH (publish = 'insert')");
        assertThat(fixes()).singleElement().asString().contains("must publish every");

        database.sql("ALTER PUBLICATION search SET (publish = 'insert, update, delete, truncate')");
        assertThat(fixes()).isEmpty();
        start();
        commit("DELETE FROM plans WHERE id = 1");
        assertThat(rig.texts()).containsOnlyKeys("public.plans/2");
    }

    @Test
    void shouldRefuseAServerWithoutTlsWhenItIsRequired() {
        settings.put("tls", "require");
        assertThat(fixes()).singleElement().asString().contains("does not support SSL");
    }

    @Test
    void shouldShowWhyDebeziumRefusesAProperty() {
        settings.put("debezium", Map.of("max.batch.size", "many"));
        assertThat(launch().settle().status().getLastError())
                .contains("max.batch.size")
                .doesNotContain(TestPostgres.PASSWORD);
    }
}
