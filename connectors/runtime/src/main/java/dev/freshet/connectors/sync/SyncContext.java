package dev.freshet.connectors.sync;

import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.schemas.SourceKey;
import java.io.IOException;
import java.util.Collection;

/**
 * What a source's scans and fetches share.
 *
 * @param scanBudget apart from that of hints, so that a backfill cannot spend what an edit needs
 * @param wrote hears of every slice that a scan writes
 */
record SyncContext(
        SourceDefinition definition,
        Source source,
        FetchQueue fetches,
        Loader loader,
        DeletionGuard deletions,
        GroupSync groups,
        Outages outages,
        LiveBudget scanBudget,
        Pacer pacer,
        Traffic traffic,
        StatusReporter status,
        Runnable wrote) {
    SourceKey key() {
        return definition.key();
    }

    /** A listing can miss an item that is made or moved meanwhile, so only a fetch may say that it is gone. */
    void verify(Collection<String> unlisted) {
        fetches.addAll(unlisted, scanBudget.admits(unlisted.size()) ? Lane.LIVE : Lane.BULK);
    }

    /** An expired token or a lost mount often looks like a source with nothing in it. */
    void checkEmptiness(Ledger ledger) throws IOException {
        if (ledger.documents() > 0 && !source.isTrulyEmpty()) {
            throw new SourceUnavailableException(
                    "The source listed nothing, though it had %d documents. None was deleted. If it really is empty, run: freshet sources remove %s"
                            .formatted(ledger.documents(), key().name()));
        }
    }
}
