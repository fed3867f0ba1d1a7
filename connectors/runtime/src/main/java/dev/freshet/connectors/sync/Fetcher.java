package dev.freshet.connectors.sync;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Slice;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fetches queued items and commits what it finds, as one lane's worker. */
record Fetcher(
        SourceKey key,
        Source source,
        FetchQueue queue,
        Pacer pacer,
        GroupMirror groups,
        DeletionGuard deletions,
        Lane lane) {

    int batchSize() {
        return switch (lane) {
            case LIVE -> 5;
            case BULK -> Pacer.SLICE_DOCUMENTS;
            case SLOW -> 1;
        };
    }

    void fetch(List<String> ids, Ledger ledger) throws SourceUnavailableException {
        try {
            List<Change> changes = new ArrayList<>();
            Slice slice = pacer.newSlice();
            for (String id : ids) {
                ledger.beginFetch(id);
                Optional<Change> change = changeOf(id, ledger);
                if (change.isPresent()) {
                    changes.add(change.get());
                    slice.add(key.document(id), change.get().chars());
                }
                if (slice.isFull()) {
                    commit(changes, slice, ledger);
                    slice = pacer.newSlice();
                }
            }
            commit(changes, slice, ledger);
        } finally {
            ledger.endFetch(ids);
        }
    }

    private Optional<Change> changeOf(String id, Ledger ledger) throws SourceUnavailableException {
        LedgerEntry last = ledger.get(id);
        Optional<Item> found;
        try {
            found = source.fetch(id);
        } catch (SourceUnavailableException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            return ChangeDetector.ofFailedFetch(id, last, e);
        }
        if (found.isEmpty()) {
            return deletions.admits(id, ledger) && last != null ? Optional.of(Change.deletion(id)) : Optional.empty();
        }
        deletions.found(id);
        Item item = found.get();
        groups.notice(item.readers());
        Optional<Change> readers = ChangeDetector.ofReaders(item, last);
        if (readers.isPresent()) {
            // Withdrawn readers must not wait for a download, nor for the rest of the batch.
            ledger.commit(List.of(readers.get()), null, Priority.LIVE);
            last = ledger.get(id);
        }
        // A scan passes over what has failed for good. Whoever names the item wants it tried again.
        boolean failed = last != null && last.getTrouble() == ItemTrouble.PERMANENT && !item.hasOnlyReaders();
        if (!failed && !ChangeDetector.needsLoading(item, last)) {
            return Optional.empty();
        }
        if (item.slow() && lane != Lane.SLOW) {
            queue.add(id, Lane.SLOW);
            return Optional.empty();
        }
        return ChangeDetector.of(key, item, last);
    }

    private void commit(List<Change> changes, Slice slice, Ledger ledger) {
        List<Change> batch = List.copyOf(changes);
        changes.clear();
        if (lane == Lane.LIVE || batch.isEmpty()) {
            ledger.commit(batch, null, Priority.LIVE);
        } else {
            slice.write(() -> ledger.commit(batch, null, Priority.BACKFILL));
        }
    }
}
