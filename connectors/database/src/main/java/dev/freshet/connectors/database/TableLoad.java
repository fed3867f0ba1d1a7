package dev.freshet.connectors.database;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.schemas.Batches;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table a page at a time in key order, and then looks up the documents whose rows it did not meet. */
final class TableLoad {
    private final Rows rows;
    private final Capture capture;
    private final String fingerprint;
    private final Set<String> met = new HashSet<>();
    private List<String> after;
    private @Nullable Set<String> earlierWriters;
    private @Nullable Deque<String> unmet;

    TableLoad(Rows rows, Capture capture, DatabaseCheckpoint.Load from) {
        this.rows = rows;
        this.capture = capture;
        this.fingerprint = from.fingerprint();
        this.after = from.after();
    }

    /** Reports each of some rows as it is now, or as gone. Gives the ids of those that exist. */
    static Set<String> refresh(Rows rows, List<List<String>> keys, Scan scan) throws IOException {
        Set<String> existing = new HashSet<>();
        for (List<List<String>> batch : Batches.of(keys, rows.batchSize())) {
            Rows.Found found = rows.find(batch);
            found.gone().forEach(scan::delete);
            for (Item item : found.items()) {
                existing.add(item.id());
                scan.offer(item);
            }
        }
        return existing;
    }

    /** False until the transactions that were writing to the table at the first call have ended. */
    boolean isReady() throws IOException {
        if (earlierWriters == null) {
            earlierWriters = new HashSet<>(capture.writersOf(rows.table()));
        } else if (!earlierWriters.isEmpty()) {
            earlierWriters.retainAll(capture.writersOf(rows.table()));
        }
        return earlierWriters.isEmpty();
    }

    /** Does a page's worth. The caller must save what it returns before the next step. */
    DatabaseCheckpoint.Load step(Scan scan) throws IOException {
        if (unmet == null) {
            Rows.Batch page = rows.page(after);
            for (Item item : page.items()) {
                met.add(item.id());
                scan.offer(item);
            }
            after = page.last().orElse(after);
            if (page.last().isEmpty()) {
                String prefix = RowIds.prefix(rows.table().name());
                unmet = new ArrayDeque<>(scan.knownIds(id -> id.startsWith(prefix) && !met.contains(id)));
            }
        } else {
            Set<String> gone = new HashSet<>();
            while (!unmet.isEmpty() && gone.size() < Rows.PAGE) {
                gone.add(unmet.remove());
            }
            gone.removeAll(refresh(
                    rows,
                    gone.stream()
                            .flatMap(id -> RowIds.keyOf(rows.table(), id).stream())
                            .toList(),
                    scan));
            gone.forEach(scan::delete);
        }
        boolean done = unmet != null && unmet.isEmpty();
        return new DatabaseCheckpoint.Load(fingerprint, done ? List.of() : after, done);
    }
}
