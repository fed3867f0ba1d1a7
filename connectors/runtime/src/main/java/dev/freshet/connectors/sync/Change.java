package dev.freshet.connectors.sync;

import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.LedgerEntry;
import org.jspecify.annotations.Nullable;

/**
 * What is to be written for one item, all in one transaction.
 *
 * @param entry the ledger's new entry, or null to forget the item
 * @param publication the document to publish, if it differs from the published one
 * @param readers new readers for the published document, to be sent without it
 * @param withdraw whether to write a tombstone
 * @param failure the cause to list, or null to list none
 */
record Change(
        String id,
        @Nullable LedgerEntry entry,
        @Nullable Publication publication,
        @Nullable Readers readers,
        boolean withdraw,
        @Nullable String failure) {
    static Change deletion(String id) {
        return new Change(id, null, null, null, true, null);
    }

    Change withEntry(@Nullable LedgerEntry other) {
        return new Change(id, other, publication, readers, withdraw, failure);
    }

    int chars() {
        return publication == null ? 0 : publication.document().getText().length();
    }
}
