package dev.freshet.connectors.database;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Needs SQL Server 2016 SP1 or later. */
record SqlServerDialect(Server server) implements SqlDialect {
    private static final Set<Integer> CONVERSION_ERRORS = Set.of(220, 241, 242, 244, 245, 248, 295, 8114, 8115, 8169);

    private static final String COLUMNS = """
            SELECT c.name,
                   CASE WHEN y.name IN ('decimal', 'numeric') THEN CONCAT(y.name, '(', c.precision, ',', c.scale, ')')
                        WHEN y.name IN ('datetime2', 'datetimeoffset', 'time') THEN CONCAT(y.name, '(', c.scale, ')')
                        WHEN y.name LIKE '%char' OR y.name LIKE '%binary' THEN CONCAT(y.name, '(', CASE
                            WHEN c.max_length < 0 THEN 'max'
                            ELSE CONVERT(varchar(10), c.max_length / IIF(y.name LIKE 'n%', 2, 1)) END, ')')
                        ELSE y.name END,
                   CASE WHEN y.name LIKE '%binary' THEN 'BINARY'
                        WHEN y.name IN ('image', 'timestamp', 'geometry', 'geography', 'vector') THEN 'OPAQUE'
                        WHEN y.name LIKE '%char' OR y.name LIKE '%int' OR y.name LIKE '%date%'
                            OR y.name IN ('decimal', 'numeric', 'bit', 'time', 'uniqueidentifier') THEN 'EXACT'
                        ELSE 'OTHER' END,
                   NULLIF(k.key_ordinal, 0), s.name, t.name
            FROM sys.tables t
            JOIN sys.schemas s ON s.schema_id = t.schema_id
            JOIN sys.columns c ON c.object_id = t.object_id
            CROSS APPLY (SELECT TYPE_NAME(IIF(c.system_type_id = 240, c.user_type_id, c.system_type_id)) AS name) y
            LEFT JOIN sys.indexes i ON i.object_id = t.object_id AND i.is_primary_key = 1
            LEFT JOIN sys.index_columns k ON k.object_id = t.object_id AND k.index_id = i.index_id AND k.column_id = c.column_id
            WHERE s.name = ? AND t.name = ?
            ORDER BY c.column_id""";

    @Override
    public String url() {
        return "jdbc:sqlserver://%s:%d;databaseName={%s}"
                .formatted(server.host(), server.port(), server.database().replace("}", "}}"));
    }

    @Override
    public Map<String, String> driverProperties() {
        Map<String, String> properties =
                new HashMap<>(Map.of("applicationName", "freshet", "loginTimeout", "10", "socketTimeout", "120000"));
        properties.put("encrypt", String.valueOf(server.tls() != Server.Tls.DISABLE));
        properties.put("trustServerCertificate", String.valueOf(server.tls() != Server.Tls.VERIFY));
        server.certificate().ifPresent(file -> properties.put("serverCertificate", file.toString()));
        return server.driverProperties(properties);
    }

    /** In a deadlock with the application, it is this session that gives way. */
    @Override
    public String sessionSetUp() {
        return "SET DEADLOCK_PRIORITY LOW; SET DATEFORMAT ymd";
    }

    @Override
    public String quote(String identifier) {
        return "[" + identifier.replace("]", "]]") + "]";
    }

    @Override
    public String toText(Column column, String value) {
        if (column.type().equals("bit")) {
            return "CASE " + value + " WHEN 1 THEN 'true' WHEN 0 THEN 'false' END";
        }
        String style = "";
        if (column.kind() == Column.Kind.BINARY || column.type().endsWith("money")) {
            style = ", 2";
        } else if (column.type().contains("date")) {
            style = ", 121";
        } else if (Set.of("float", "real").contains(column.type())) {
            // The plain style keeps six digits.
            return "CONVERT(nvarchar(max), FORMAT(" + value + ", 'R', 'en-US'))";
        }
        return "CONVERT(nvarchar(max), " + value + style + ")";
    }

    @Override
    public String fromText(Column column) {
        if (column.kind() == Column.Kind.BINARY) {
            return "CONVERT(" + column.type() + ", ?, 2)";
        }
        return "CONVERT(" + column.type() + ", ?)";
    }

    /** Under row versioning, a plain read could miss a commit that is already in the log. */
    @Override
    public String tableHint() {
        return "WITH (READCOMMITTEDLOCK)";
    }

    /** There is no comparison of rows. The first condition lets the index be sought. */
    @Override
    public String after(List<Column> key, List<String> values, List<String> parameters) {
        String column = "t." + quote(key.get(0).name());
        String value = fromText(key.get(0));
        parameters.add(values.get(0));
        if (key.size() == 1) {
            return column + " > " + value;
        }
        parameters.add(values.get(0));
        return "%s >= %s AND (%s > %s OR (%s))"
                .formatted(
                        column,
                        value,
                        column,
                        value,
                        after(key.subList(1, key.size()), values.subList(1, values.size()), parameters));
    }

    @Override
    public boolean isAboutValue(SQLException error) {
        return CONVERSION_ERRORS.contains(error.getErrorCode());
    }

    @Override
    public CapturedTable describe(Database database, TableSettings settings) throws IOException, CapturedTable.Unfit {
        TableName name = settings.name();
        // The server may ignore case, but events name a table as it was created.
        List<Database.Row> columns = database.query(COLUMNS, name.schema(), name.table()).stream()
                .filter(column -> name.equals(new TableName(column.text(4), column.text(5))))
                .toList();
        return CapturedTable.of(settings, quote(name.schema()) + "." + quote(name.table()), columns);
    }

    @Override
    public Catalogue.Queries catalogue() {
        return SqlServerCatalogue.QUERIES;
    }

    @Override
    public Capture capture(Database database, String id) {
        return new SqlServerCapture(database, this);
    }

    @Override
    public List<Check> check(Database database, List<CapturedTable> tables) throws IOException {
        return new SqlServerCapture(database, this).check(tables);
    }
}
