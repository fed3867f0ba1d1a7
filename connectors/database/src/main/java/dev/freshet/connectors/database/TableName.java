package dev.freshet.connectors.database;

/** Spelled as the database spells it, without quotes. */
record TableName(String schema, String table) {
    static TableName parse(String name, String defaultSchema) {
        int dot = name.indexOf('.');
        return dot < 0
                ? new TableName(defaultSchema, name)
                : new TableName(name.substring(0, dot), name.substring(dot + 1));
    }

    @Override
    public String toString() {
        return schema + "." + table;
    }
}
