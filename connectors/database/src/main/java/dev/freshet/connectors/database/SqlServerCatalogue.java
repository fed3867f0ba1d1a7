package dev.freshet.connectors.database;

/** Leaves out what Microsoft ships, and what change data capture makes. Comments are {@code MS_Description} properties. */
final class SqlServerCatalogue {
    private static final String COLUMNS = """
            SELECT s.name, t.name, CONVERT(nvarchar(max), tp.value), c.name,
                   CONCAT(y.name, CASE
                       WHEN y.name IN ('decimal', 'numeric') THEN CONCAT('(', c.precision, ',', c.scale, ')')
                       WHEN y.name NOT LIKE '%char' AND y.name NOT LIKE '%binary' THEN ''
                       WHEN c.max_length < 0 THEN '(max)'
                       ELSE CONCAT('(', c.max_length / IIF(y.name LIKE 'n%', 2, 1), ')') END),
                   c.is_nullable, OBJECT_DEFINITION(c.default_object_id), CONVERT(nvarchar(max), cp.value)
            FROM sys.tables t
            JOIN sys.schemas s ON s.schema_id = t.schema_id
            JOIN sys.columns c ON c.object_id = t.object_id
            LEFT JOIN sys.types y ON y.user_type_id = c.user_type_id
            LEFT JOIN sys.extended_properties tp
                ON tp.class = 1 AND tp.major_id = t.object_id AND tp.minor_id = 0 AND tp.name = 'MS_Description'
            LEFT JOIN sys.extended_properties cp
                ON cp.class = 1 AND cp.major_id = t.object_id AND cp.minor_id = c.column_id AND cp.name = 'MS_Description'
            WHERE t.is_ms_shipped = 0 AND s.name <> 'cdc'
            ORDER BY s.name, t.name, c.column_id""";

    /** STRING_AGG came only with SQL Server 2017. */
    private static final String KEYS = """
            SELECT OBJECT_SCHEMA_NAME(k.parent_object_id), OBJECT_NAME(k.parent_object_id), k.name,
                   CONCAT(IIF(k.type = 'PK', 'PRIMARY KEY (', 'UNIQUE ('), STUFF((
                       SELECT ', ' + COL_NAME(c.object_id, c.column_id) FROM sys.index_columns c
                       WHERE c.object_id = k.parent_object_id AND c.index_id = k.unique_index_id AND c.key_ordinal > 0
                       ORDER BY c.key_ordinal FOR XML PATH(''), TYPE).value('.', 'nvarchar(max)'), 1, 2, ''), ')')
            FROM sys.key_constraints k
            UNION ALL
            SELECT OBJECT_SCHEMA_NAME(f.parent_object_id), OBJECT_NAME(f.parent_object_id), f.name,
                   CONCAT('FOREIGN KEY (', STUFF((
                       SELECT ', ' + COL_NAME(c.parent_object_id, c.parent_column_id) FROM sys.foreign_key_columns c
                       WHERE c.constraint_object_id = f.object_id
                       ORDER BY c.constraint_column_id FOR XML PATH(''), TYPE).value('.', 'nvarchar(max)'), 1, 2, ''),
                       ') REFERENCES ', OBJECT_SCHEMA_NAME(f.referenced_object_id), '.', OBJECT_NAME(f.referenced_object_id))
            FROM sys.foreign_keys f
            ORDER BY 1, 2, 3""";

    private static final String DEFINITIONS = """
            SELECT CASE o.type WHEN 'V' THEN 'view' WHEN 'P' THEN 'procedure' WHEN 'TR' THEN 'trigger' ELSE 'function' END,
                   s.name, o.name, '', OBJECT_NAME(o.parent_object_id), CONVERT(nvarchar(max), p.value), m.definition
            FROM sys.objects o
            JOIN sys.schemas s ON s.schema_id = o.schema_id
            LEFT JOIN sys.sql_modules m ON m.object_id = o.object_id
            LEFT JOIN sys.extended_properties p
                ON p.class = 1 AND p.major_id = o.object_id AND p.minor_id = 0 AND p.name = 'MS_Description'
            WHERE o.type IN ('V', 'P', 'TR', 'FN', 'IF', 'TF') AND o.is_ms_shipped = 0 AND s.name <> 'cdc'""";

    static final Catalogue.Queries QUERIES = new Catalogue.Queries(COLUMNS, KEYS, DEFINITIONS);

    private SqlServerCatalogue() {}
}
