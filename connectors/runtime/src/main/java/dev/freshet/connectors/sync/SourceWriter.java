package dev.freshet.connectors.sync;

import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One source's exclusive right to write. Opening another for the same source ends this one's. Not thread-safe. */
interface SourceWriter extends AutoCloseable {
    /** What the source has published, and where it had come to. */
    record Stored(Map<String, LedgerEntry> ledger, @Nullable String checkpoint, Map<String, Set<String>> groups) {}

    Stored read();

    /** Writes all of it or none. After an exception it is not known which, and the writer is of no further use. */
    void commit(List<Change> changes, @Nullable String checkpoint, Priority priority);

    /** Sets the members of some groups, by their readers. No members deletes a group. */
    void commitGroups(Map<String, Set<String>> changed);

    @Override
    void close();
}
