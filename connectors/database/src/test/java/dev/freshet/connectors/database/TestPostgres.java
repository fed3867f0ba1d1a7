package dev.freshet.connectors.database;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A new database, and a user who owns it and may replicate, on one real PostgreSQL that goes with the JVM. */
public final class TestPostgres implements AutoCloseable {
    public static final String PASSWORD = "hunter2-of-the-database";

    private static EmbeddedPostgres server;

    /** Of the database, and of its owner. */
    public final String name = "d" + UUID.randomUUID().toString().substring(0, 8);

    private final Connection owner;

    public TestPostgres() {
        try (Connection admin = connect("postgres", "postgres")) {
            run(admin, "CREATE ROLE %s LOGIN REPLICATION PASSWORD '%s'".formatted(name, PASSWORD));
            run(admin, "CREATE DATABASE %s OWNER %s".formatted(name, name));
            owner = connect();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static synchronized EmbeddedPostgres server() {
        try {
            if (server == null) {
                server = EmbeddedPostgres.builder()
                        .setPGStartupWait(Duration.ofMinutes(1))
                        .setServerConfig("wal_level", "logical")
                        .setServerConfig("synchronous_commit", "on")
                        .setServerConfig("max_replication_slots", "50")
                        .setLocaleConfig("encoding", "UTF8")
                        .setLocaleConfig("locale", "C")
                        .start();
            }
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A source's settings, with no tables and no readers yet. */
    public Map<String, Object> source() {
        return new HashMap<>(Map.of(
                "type",
                "postgres",
                "host",
                "127.0.0.1",
                "port",
                server().getPort(),
                "database",
                name,
                "user",
                name,
                "password",
                PASSWORD));
    }

    /** Runs statements as the owner, and gives the first column of any rows. */
    public List<String> sql(String statements) {
        return run(owner, statements);
    }

    public List<String> sqlAsAdmin(String statements) {
        try (Connection admin = connect("postgres", name)) {
            return run(admin, statements);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public List<String> slots() {
        return sql("SELECT slot_name FROM pg_replication_slots WHERE database = current_database()");
    }

    public Connection connect() throws SQLException {
        return connect(name, name);
    }

    private static Connection connect(String user, String database) throws SQLException {
        return server().getDatabase(user, database).getConnection();
    }

    public static List<String> run(Connection connection, String statements) {
        try (Statement statement = connection.createStatement()) {
            List<String> values = new ArrayList<>();
            if (statement.execute(statements)) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws SQLException {
        owner.close();
    }
}
