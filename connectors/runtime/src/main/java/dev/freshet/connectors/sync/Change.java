package dev.freshet.connectors.sync;

import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.ReadersSent;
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

    /** Takes a document back, and leaves its item to be fetched again, since a source may not list it again. */
    static Change withdrawal(String id, Readers readers) {
        LedgerEntry entry = new LedgerEntry(null, null, readers.id(), ItemTrouble.TRANSIENT, ReadersSent.WITH_TEXT);
        return new Change(id, entry, null, null, true, null);
    }

    int chars() {
        return publication == null ? 0 : publication.document().getText().length();
    }
}
