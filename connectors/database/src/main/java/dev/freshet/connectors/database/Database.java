package dev.freshet.connectors.database;

import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One connection, made when it is needed and dropped after an error. Everything is read as text. Thread-safe. */
final class Database implements AutoCloseable {
    private static final int QUERY_SECONDS = 60;

    record Row(List<Optional<String>> values) {
        Optional<String> value(int column) {
            return values.get(column);
        }

        String text(int column) {
            return value(column).orElse("");
        }

        boolean is(int column) {
            return Set.of("t", "1").contains(text(column));
        }

        List<String> texts(int from, int count) {
            return IntStream.range(from, from + count).mapToObj(this::text).toList();
        }
    }

    /** The database refused a value. Its own message is left out, since it may quote a row. */
    static final class BadValue extends IOException {
        private static final long serialVersionUID = 1L;

        BadValue(String message) {
            super(message);
        }
    }

    private final Server server;
    private final SqlDialect dialect;
    private @Nullable Connection connection;

    Database(Server server, SqlDialect dialect) {
        this.server = server;
        this.dialect = dialect;
    }

    List<Row> query(String sql, String... parameters) throws IOException {
        return query(sql, List.of(parameters));
    }

    synchronized List<Row> query(String sql, List<String> parameters) throws IOException {
        try (PreparedStatement statement = connect().prepareStatement(sql)) {
            statement.setQueryTimeout(QUERY_SECONDS);
            for (int i = 0; i < parameters.size(); i++) {
                statement.setString(i + 1, parameters.get(i));
            }
            return statement.execute() ? rowsOf(statement) : List.of();
        } catch (SQLException e) {
            if (dialect.isAboutValue(e)) {
                throw new BadValue(explain(e));
            }
            close();
            throw new SourceUnavailableException(explain(e));
        }
    }

    void execute(String sql, String... parameters) throws IOException {
        query(sql, parameters);
    }

    /** Safe to store and show. */
    String explain(SQLException error) {
        if (dialect.isAboutValue(error)) {
            return "The database refused a value (state %s, code %d)"
                    .formatted(error.getSQLState(), error.getErrorCode());
        }
        return server.withoutPassword(
                String.valueOf(error.getMessage()).lines().findFirst().orElse(""));
    }

    private static List<Row> rowsOf(Statement statement) throws SQLException {
        try (ResultSet results = statement.getResultSet()) {
            int width = results.getMetaData().getColumnCount();
            List<Row> rows = new ArrayList<>();
            while (results.next()) {
                List<Optional<String>> values = new ArrayList<>();
                for (int column = 1; column <= width; column++) {
                    values.add(Optional.ofNullable(results.getString(column)));
                }
                rows.add(new Row(values));
            }
            return rows;
        }
    }

    private Connection connect() throws SQLException {
        if (connection == null) {
            Properties properties = new Properties();
            properties.putAll(dialect.driverProperties());
            properties.put("user", server.user());
            server.password().ifPresent(password -> properties.put("password", password.value()));
            connection = DriverManager.getConnection(dialect.url(), properties);
            try (Statement statement = connection.createStatement()) {
                statement.execute(dialect.sessionSetUp());
            }
        }
        return connection;
    }

    @Override
    public synchronized void close() {
        Connection open = connection;
        connection = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (SQLException alreadyBroken) {
            // Nothing was pending on it.
        }
    }
}
