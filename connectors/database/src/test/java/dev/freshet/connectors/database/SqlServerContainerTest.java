package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SyncRig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.mssqlserver.MSSQLServerContainer;

@EnabledIf("hasDocker")
class SqlServerContainerTest {
    @TempDir
    Path data;

    static boolean hasDocker() {
        return (System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock")))
                && DockerClientFactory.instance().isDockerAvailable();
    }

    @Test
    void shouldFollowRowsAndIndexTheCatalogueWithTheLeastRights() throws SQLException {
        try (MSSQLServerContainer server = new MSSQLServerContainer("mcr.microsoft.com/mssql/server:2022-latest");
                SyncRig rig = new SyncRig()) {
            server.acceptLicense().withEnv("MSSQL_AGENT_ENABLED", "true").start();
            try (Connection admin = server.createConnection("");
                    Statement sql = admin.createStatement()) {
                for (String statement : List.of(
                        "CREATE DATABASE billing",
                        "USE billing",
                        "CREATE TABLE dbo.Plans (Id int, Since datetime2, Name nvarchar(50), Price money, Notes nvarchar(max), PRIMARY KEY (Id, Since))",
                        "INSERT INTO dbo.Plans VALUES (1, '2026-03-01', 'Basic', 9.5, 'Unchanged notes'), (2, '2026-03-01', 'Pro', 20, NULL)",
                        "CREATE PROCEDURE dbo.usp_Charge AS SELECT Price FROM dbo.Plans",
                        "EXEC sys.sp_cdc_enable_db",
                        "CREATE LOGIN freshet WITH PASSWORD = '" + server.getPassword() + "'",
                        "CREATE USER freshet FOR LOGIN freshet",
                        "GRANT SELECT ON dbo.Plans TO freshet; GRANT SELECT ON SCHEMA::cdc TO freshet; GRANT VIEW DEFINITION TO freshet")) {
                    sql.execute(statement);
                }
                // This is refused while the Agent starts.
                await().atMost(Duration.ofMinutes(1))
                        .pollInSameThread()
                        .ignoreExceptions()
                        .untilAsserted(
                                () -> sql.execute(
                                        "EXEC sys.sp_cdc_enable_table @source_schema = N'dbo', @source_name = N'Plans', @role_name = NULL"));
                Map<String, Object> settings = Map.of(
                        "type",
                        "sqlserver",
                        "host",
                        server.getHost(),
                        "port",
                        server.getFirstMappedPort(),
                        "database",
                        "billing",
                        "user",
                        "freshet",
                        "password",
                        server.getPassword(),
                        "readers",
                        "everyone",
                        "tables",
                        Map.of("Plans", Map.of("title", "Name")),
                        // The rig has no broker.
                        "debezium",
                        Map.of("schema.history.internal", "io.debezium.relational.history.MemorySchemaHistory"));
                SyncRig.until(() -> SourceChecks.run(SourceDefinition.read(
                                "test", Section.of(settings, Map.of()), data, TestExtractor.create()))
                        .stream()
                        .allMatch(Check::ok));

                assertThat(rig.start(settings, data, TestExtractor.create())
                                .settle()
                                .status()
                                .getLastError())
                        .isNull();
                assertThat(rig.texts()).hasSize(4);
                assertThat(rig.texts().get("catalogue:procedure/dbo.usp_Charge"))
                        .contains("SELECT Price");
                assertThat(rig.texts().get("catalogue:table/dbo.Plans"))
                        .contains("PRIMARY KEY (Id, Since)", "nvarchar(50)");

                sql.execute(
                        "UPDATE dbo.Plans SET Name = 'Starter' WHERE Id = 1; UPDATE dbo.Plans SET Id = 3 WHERE Id = 2");
                await().atMost(Duration.ofMinutes(1))
                        .untilAsserted(() -> assertThat(rig.texts().values())
                                .hasSize(4)
                                .anySatisfy(text -> assertThat(text)
                                        .contains("# Starter", "Price: 9.5", "Since: 2026-03-01", "Unchanged notes"))
                                .anySatisfy(text -> assertThat(text).contains("# Pro", "Id: 3")));
            }
        }
    }
}
