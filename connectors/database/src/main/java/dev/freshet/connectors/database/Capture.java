package dev.freshet.connectors.database;

import dev.freshet.connectors.Installation;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The database's side of the change log. For the scanning thread only. */
interface Capture {
    /** Whether changes after a position may be gone from the log. It changes nothing. */
    boolean hasGapAfter(String position, List<CapturedTable> tables) throws IOException;

    /** Sees to it that these tables' changes are logged. Each gets a token, which differs after any break in that. */
    Map<TableName, String> follow(List<CapturedTable> tables) throws IOException;

    /** The connector's own Debezium properties. */
    Map<String, String> connectorProperties(Installation installation);

    /** Recognises a batch that has reached the log's present end. */
    Predicate<Changes> markEnd(List<CapturedTable> tables) throws IOException;

    /** Returns once queries see what these changes did. */
    default void awaitVisible(Changes changes) throws IOException {}

    /** Open transactions whose changes to a table may have been made before it was followed. */
    default Set<String> writersOf(CapturedTable table) throws IOException {
        return Set.of();
    }

    /** Undoes {@link #follow}. */
    default void release() throws IOException {}
}
