package dev.freshet.connectors.sync;

import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.Priority;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One source's exclusive right to write. Opening another for the same source ends this one's. Not thread-safe. */
interface SourceWriter extends AutoCloseable {
    /** What the source has published, and where it had come to. */
    record Stored(
            Map<String, LedgerEntry> ledger,
            @Nullable String checkpoint,
            Map<String, Set<String>> groups,
            Map<String, PartState> parts) {}

    Stored read();

    /** Writes all of it or none. After an exception it is not known which, and the writer is of no further use. */
    void commit(List<Change> changes, @Nullable String checkpoint, Priority priority);

    /**
     * Saves where parts have come to, and which of them some items belong to. Nothing else about those items changes.
     *
     * @param states an empty one forgets its part
     */
    void commitParts(Map<String, Optional<PartState>> states, Map<String, LedgerEntry> entries);

    /** Sets the members of some groups, by their readers. No members deletes a group. */
    void commitGroups(Map<String, Set<String>> changed);

    @Override
    void close();
}
