package dev.freshet.connectors.database;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;

/** The {@code postgres} source. */
public final class PostgresSourceType implements SourceType {
    @Override
    public String name() {
        return "postgres";
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        DatabaseSettings read = DatabaseSettings.read(settings, context, 5432, "public");
        SqlDialect dialect = new PostgresDialect(read.server(), settings.text("publication"));
        return new Configured(read.server().location(name()), () -> new DatabaseSource(read, dialect));
    }
}
