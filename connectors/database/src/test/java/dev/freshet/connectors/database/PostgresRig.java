package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.DocumentInfo;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What tests of the PostgreSQL source share: a database with a table of plans, and the real runtime. */
abstract class PostgresRig {
    final TestPostgres database = new TestPostgres();
    final Map<String, Object> settings = database.source();
    final SyncRig rig = new SyncRig();

    @TempDir
    Path data;

    @BeforeEach
    void createPlans() {
        database.sql("CREATE TABLE plans (id int PRIMARY KEY, name text, notes text)");
        database.sql("INSERT INTO plans VALUES (1, 'Basic', 'small'), (2, 'Pro', 'large')");
        settings.put("readers", List.of("everyone"));
        settings.put("catalogue", Map.of("enabled", false));
        settings.put("tables", Map.of("public.plans", Map.of("title", "name")));
    }

    @AfterEach
    void stop() throws SQLException {
        rig.close();
        database.close();
    }

    SyncRig launch() {
        return rig.start(settings, data, TestExtractor.create());
    }

    void start() {
        assertThat(launch().settle().status().getLastError()).isNull();
    }

    /** Commits, and returns once the source has read the log up to there. */
    void commit(String statements) {
        database.sql(statements);
        assertThat(rig.sync(false).status().getLastError()).isNull();
    }

    DocumentInfo info(String id) {
        return rig.get(id).document().getInfo();
    }

    /** Changes a row without a trace in the log, to show whether a table is read again. */
    void renameBasicUnlogged(String name) {
        String publication = database.slots().get(0);
        database.sql("ALTER PUBLICATION %s SET (publish = '')".formatted(publication));
        database.sql("UPDATE plans SET name = '%s' WHERE id = 1".formatted(name));
        database.sql("ALTER PUBLICATION %s SET (publish = 'insert, update, delete, truncate')".formatted(publication));
    }
}
