package dev.freshet.connectors.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** @param publication one that an administrator keeps, in place of the source's own */
record PostgresDialect(Server server, Optional<String> publication) implements SqlDialect {
    private static final String COLUMNS = """
            SELECT a.attname, format_type(a.atttypid, a.atttypmod),
                   CASE WHEN b.typname = 'bytea' THEN 'BINARY'
                        WHEN b.typname IN ('_bytea', 'tsvector', 'vector', 'halfvec', 'geometry', 'geography') THEN 'OPAQUE'
                        WHEN b.typcategory = 'A' THEN 'ARRAY'
                        WHEN b.typcategory = 'E' OR b.typname IN ('int2', 'int4', 'int8', 'numeric', 'bool', 'text',
                            'varchar', 'bpchar', 'citext', 'uuid', 'date', 'time', 'timestamp', 'timestamptz', 'inet')
                            THEN 'EXACT'
                        ELSE 'OTHER' END,
                   array_position(k.conkey, a.attnum), c.relkind = 'p',
                   EXISTS (SELECT FROM pg_class p
                           WHERE (p.oid = c.oid OR p.oid IN (SELECT relid FROM pg_partition_tree(c.oid)))
                             AND p.relkind = 'r' AND p.relreplident <> 'f'
                             AND NOT EXISTS (SELECT FROM pg_index i
                                             WHERE i.indrelid = p.oid AND i.indisprimary AND i.indimmediate
                                               AND (p.relreplident = 'd' OR i.indisreplident)))
            FROM pg_class c
            JOIN pg_namespace n ON n.oid = c.relnamespace
            JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
            JOIN pg_type t ON t.oid = a.atttypid
            JOIN pg_type b ON b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
            LEFT JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
            WHERE n.nspname = ? AND c.relname = ? AND c.relkind IN ('r', 'p')
            ORDER BY a.attnum""";

    static String quoted(String identifier) {
        return '"' + identifier.replace("\"", "\"\"") + '"';
    }

    static String quoted(TableName table) {
        return quoted(table.schema()) + "." + quoted(table.table());
    }

    @Override
    public String url() {
        return "jdbc:postgresql://%s:%d/%s"
                .formatted(server.host(), server.port(), URLEncoder.encode(server.database(), UTF_8));
    }

    @Override
    public Map<String, String> driverProperties() {
        Map<String, String> properties =
                new HashMap<>(Map.of("connectTimeout", "10", "socketTimeout", "120", "tcpKeepAlive", "true"));
        boolean verify = server.tls() == Server.Tls.VERIFY;
        properties.put("sslmode", verify ? "verify-full" : server.tls().name().toLowerCase(Locale.ROOT));
        if (server.certificate().isPresent()) {
            properties.put("sslrootcert", server.certificate().get().toString());
        } else if (verify) {
            properties.put("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        return server.driverProperties(properties);
    }

    @Override
    public String sessionSetUp() {
        return "SET TIME ZONE 'UTC'; SET IntervalStyle = postgres; SET application_name = freshet";
    }

    @Override
    public String quote(String identifier) {
        return quoted(identifier);
    }

    @Override
    public String toText(Column column, String value) {
        return switch (column.kind()) {
            case BINARY -> "encode(" + value + ", 'hex')";
            case ARRAY -> "array_to_string(" + value + ", ', ')";
            default -> value + "::text";
        };
    }

    @Override
    public String toListText(Column column, String value) {
        return column.kind() == Column.Kind.ARRAY ? "to_json(" + value + ")::text" : toText(column, value);
    }

    @Override
    public String fromText(Column column) {
        return column.kind() == Column.Kind.BINARY ? "decode(?, 'hex')" : "CAST(? AS " + column.type() + ")";
    }

    @Override
    public String tableHint() {
        return "";
    }

    @Override
    public String after(List<Column> key, List<String> values, List<String> parameters) {
        parameters.addAll(values);
        return "(%s) > (%s)"
                .formatted(
                        key.stream().map(column -> "t." + quote(column.name())).collect(joining(", ")),
                        key.stream().map(this::fromText).collect(joining(", ")));
    }

    @Override
    public boolean isAboutValue(SQLException error) {
        return String.valueOf(error.getSQLState()).matches("2[23]...");
    }

    @Override
    public CapturedTable describe(Database database, TableSettings settings) throws IOException, CapturedTable.Unfit {
        List<Database.Row> columns = database.query(
                COLUMNS, settings.name().schema(), settings.name().table());
        // Tables that inherit from it have keys of their own, and are not published with it.
        boolean partitioned = columns.stream().anyMatch(column -> column.is(4));
        CapturedTable table =
                CapturedTable.of(settings, (partitioned ? "" : "ONLY ") + quoted(settings.name()), columns);
        if (columns.get(0).is(5)) {
            // Publishing it could make the application's own updates fail.
            throw new CapturedTable.Unfit(
                    settings,
                    "does not log its primary key. Give it, and any partitions, REPLICA IDENTITY DEFAULT, or FULL if the key is deferrable");
        }
        return table;
    }

    @Override
    public Catalogue.Queries catalogue() {
        return PostgresCatalogue.QUERIES;
    }

    @Override
    public Capture capture(Database database, String id) {
        return new PostgresCapture(database, this, "freshet_" + id);
    }

    @Override
    public List<Check> check(Database database, List<CapturedTable> tables) throws IOException {
        return new PostgresChecks(database, this).run(tables);
    }
}
