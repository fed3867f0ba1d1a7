package dev.freshet.connectors.sync;

import dev.freshet.schemas.avro.LedgerEntry;
import org.jspecify.annotations.Nullable;

/**
 * A change, with what it rests on.
 *
 * @param basis the ledger's entry that the item was compared with
 */
record Finding(
        Change change,
        Readings.Reading reading,
        Readings.Sighting sighting,
        @Nullable LedgerEntry basis) {}
