package dev.freshet.connectors.database;

import dev.freshet.connectors.Check;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** The SQL of one kind of database. It keeps no state. */
interface SqlDialect {
    String url();

    Map<String, String> driverProperties();

    /** Run on each new connection, so that a value always has the same text. */
    String sessionSetUp();

    String quote(String identifier);

    /** An expression for a value's text. A key's must give the same value again through {@link #fromText}. */
    String toText(Column column, String value);

    /** Like {@link #toText}, but an array is written as JSON. */
    default String toListText(Column column, String value) {
        return toText(column, value);
    }

    /** An expression with one parameter. */
    String fromText(Column column);

    /** What follows a table's alias in a query that must see every commit that the log has shown. */
    String tableHint();

    /** A condition on the alias {@code t}, for the rows that come after a key. Adds its parameters. */
    String after(List<Column> key, List<String> values, List<String> parameters);

    /** Whether the error is about a value, which its message may quote. */
    boolean isAboutValue(SQLException error);

    CapturedTable describe(Database database, TableSettings table) throws IOException, CapturedTable.Unfit;

    Catalogue.Queries catalogue();

    /** @param id from {@link Installation#uniqueId} */
    Capture capture(Database database, String id);

    /** Whether the server and the user are set up to follow these tables. */
    List<Check> check(Database database, List<CapturedTable> tables) throws IOException;
}
