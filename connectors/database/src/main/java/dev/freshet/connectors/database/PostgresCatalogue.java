package dev.freshet.connectors.database;

/** Leaves out the system's objects, those of extensions, and partitions. */
final class PostgresCatalogue {
    private static final String OWN = """
             n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
            AND NOT EXISTS (SELECT FROM pg_depend e WHERE e.objid = o.oid AND e.classid = o.tableoid AND e.deptype = 'e')
            """;

    private static final String COLUMNS = """
            SELECT n.nspname, o.relname, obj_description(o.oid, 'pg_class'), a.attname, format_type(a.atttypid, a.atttypmod),
                   NOT a.attnotnull, pg_get_expr(d.adbin, d.adrelid), col_description(o.oid, a.attnum)
            FROM pg_class o
            JOIN pg_namespace n ON n.oid = o.relnamespace
            JOIN pg_attribute a ON a.attrelid = o.oid AND a.attnum > 0 AND NOT a.attisdropped
            LEFT JOIN pg_attrdef d ON d.adrelid = o.oid AND d.adnum = a.attnum
            WHERE o.relkind IN ('r', 'p', 'f') AND NOT o.relispartition AND {own}
            ORDER BY 1, 2, a.attnum""";

    private static final String KEYS = """
            SELECT n.nspname, o.relname, k.conname, pg_get_constraintdef(k.oid)
            FROM pg_constraint k
            JOIN pg_class o ON o.oid = k.conrelid
            JOIN pg_namespace n ON n.oid = o.relnamespace
            WHERE k.contype IN ('p', 'u', 'f', 'c') AND {own}
            ORDER BY 1, 2, 3""";

    private static final String DEFINITIONS = """
            SELECT 'view', n.nspname, o.relname, '', '', obj_description(o.oid, 'pg_class'),
                   format(E'CREATE %sVIEW %I.%I AS\\n%s', CASE o.relkind WHEN 'm' THEN 'MATERIALIZED ' END,
                          n.nspname, o.relname, pg_get_viewdef(o.oid, true))
            FROM pg_class o JOIN pg_namespace n ON n.oid = o.relnamespace
            WHERE o.relkind IN ('v', 'm') AND {own}
            UNION ALL
            SELECT CASE o.prokind WHEN 'p' THEN 'procedure' ELSE 'function' END, n.nspname, o.proname,
                   '(' || oidvectortypes(o.proargtypes) || ')', '', obj_description(o.oid, 'pg_proc'), pg_get_functiondef(o.oid)
            FROM pg_proc o JOIN pg_namespace n ON n.oid = o.pronamespace
            WHERE o.prokind IN ('f', 'p') AND {own}
            UNION ALL
            SELECT 'trigger', n.nspname, g.tgname, '@' || o.relname, o.relname, obj_description(g.oid, 'pg_trigger'),
                   pg_get_triggerdef(g.oid, true)
            FROM pg_trigger g JOIN pg_class o ON o.oid = g.tgrelid JOIN pg_namespace n ON n.oid = o.relnamespace
            WHERE NOT g.tgisinternal AND NOT o.relispartition AND {own}""";

    static final Catalogue.Queries QUERIES = new Catalogue.Queries(
            COLUMNS.replace("{own}", OWN), KEYS.replace("{own}", OWN), DEFINITIONS.replace("{own}", OWN));

    private PostgresCatalogue() {}
}
