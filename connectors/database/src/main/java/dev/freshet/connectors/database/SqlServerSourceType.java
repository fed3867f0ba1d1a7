package dev.freshet.connectors.database;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;

/** The {@code sqlserver} source. */
public final class SqlServerSourceType implements SourceType {
    @Override
    public String name() {
        return "sqlserver";
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        DatabaseSettings read = DatabaseSettings.read(settings, context, 1433, "dbo");
        SqlDialect dialect = new SqlServerDialect(read.server());
        return new Configured(read.server().location(name()), () -> new DatabaseSource(read, dialect));
    }
}
