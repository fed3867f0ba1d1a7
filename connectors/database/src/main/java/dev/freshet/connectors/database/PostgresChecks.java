package dev.freshet.connectors.database;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What logical replication needs of a PostgreSQL server and of the user. */
record PostgresChecks(Database database, PostgresDialect dialect) {
    List<Check> run(List<CapturedTable> tables) throws IOException {
        List<Check> checks = new ArrayList<>(server());
        String user = PostgresDialect.quoted(dialect.server().user());
        if (dialect.publication().isPresent()) {
            String name = dialect.publication().get();
            Set<TableName> published = PostgresCapture.published(database, name).keySet();
            tables.forEach(table -> checks.add(DatabaseChecks.verdict(
                    "publication of " + table.name(),
                    published.contains(table.name()),
                    name,
                    PostgresCapture.notPublished(table, name))));
            return checks;
        }
        checks.add(DatabaseChecks.verdict(
                "publication",
                holds("SELECT has_database_privilege(current_database(), 'CREATE')"),
                "The user may create one",
                "Run GRANT CREATE ON DATABASE %s TO %s, or name an existing 'publication'"
                        .formatted(PostgresDialect.quoted(dialect.server().database()), user)));
        for (CapturedTable table : tables) {
            checks.add(
                    DatabaseChecks.verdict(
                            "publication of " + table.name(),
                            holds("""
                            SELECT pg_has_role(c.relowner, 'USAGE') FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
                            WHERE n.nspname = ? AND c.relname = ?""", table.name().schema(), table.name().table()),
                            "The user may publish it",
                            "Only its owner may publish it. Have the owner create a publication, and name that as 'publication'"));
        }
        return checks;
    }

    /** What must hold before anything is made. */
    List<Check> server() throws IOException {
        return List.of(
                DatabaseChecks.verdict(
                        "version",
                        holds("SELECT current_setting('server_version_num')::int >= 140000"),
                        "14 or later",
                        "Following tables needs PostgreSQL 14 or later"),
                DatabaseChecks.verdict(
                        "primary",
                        holds("SELECT NOT pg_is_in_recovery()"),
                        "Not a standby",
                        "Connect to the primary server, not to a standby"),
                DatabaseChecks.verdict(
                        "wal_level",
                        holds("SELECT current_setting('wal_level') = 'logical'"),
                        "logical",
                        "Run ALTER SYSTEM SET wal_level = logical, and restart PostgreSQL"),
                DatabaseChecks.verdict(
                        "replication",
                        holds("""
                        SELECT bool_or((rolname = current_user AND (rolreplication OR rolsuper))
                            OR (rolname = 'rds_replication' AND pg_has_role(oid, 'USAGE'))) FROM pg_roles"""),
                        "The user may read the log",
                        "Run ALTER ROLE %s REPLICATION"
                                .formatted(
                                        PostgresDialect.quoted(dialect.server().user()))));
    }

    private boolean holds(String query, String... parameters) throws IOException {
        return database.query(query, parameters).stream().anyMatch(row -> row.is(0));
    }
}
