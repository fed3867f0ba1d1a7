package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares an item with what was last published for it, and decides what to write. */
final class ChangeDetector {
    private static final Logger log = LoggerFactory.getLogger(ChangeDetector.class);

    private ChangeDetector() {}

    static boolean needsLoading(Item item, @Nullable LedgerEntry last) {
        return last == null
                || item.version() == null
                || !item.version().equals(last.getVersion())
                || !item.readers().id().equals(last.getAccessList())
                || last.getTrouble() == ItemTrouble.TRANSIENT;
    }

    /** Loads the item. Empty when there is nothing to write. */
    static Optional<Change> of(SourceKey source, Item item, @Nullable LedgerEntry last)
            throws SourceUnavailableException {
        Change change;
        try {
            Document document = item.loader().load().trimmed().toDocument(source.document(item.id()), item.readers());
            String checksum = Hashes.of(Codec.DOCUMENT.canonicalBytes(document));
            boolean same = last != null && checksum.equals(last.getChecksum());
            LedgerEntry entry =
                    new LedgerEntry(item.version(), checksum, item.readers().id(), ItemTrouble.NONE);
            change = new Change(item.id(), entry, same ? null : new Publication(document, item.readers()), false, null);
        } catch (SourceUnavailableException e) {
            throw e;
        } catch (UnreadableException e) {
            change = failure(
                    item,
                    last,
                    e.isSkipped() ? ItemTrouble.SKIPPED : ItemTrouble.PERMANENT,
                    e.keepsLastVersion(),
                    describe(e));
        } catch (InvalidInputException e) {
            change = failure(item, last, ItemTrouble.PERMANENT, false, describe(e));
        } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
            change = failure(item, last, ItemTrouble.TRANSIENT, true, describe(e));
        }
        return unlessRecorded(change, last);
    }

    /** For an item that could not even be fetched. Nothing new is known of it, so all stays as it was. */
    static Optional<Change> ofFailedFetch(String id, @Nullable LedgerEntry last, Exception error) {
        LedgerEntry entry = last == null
                ? new LedgerEntry(null, null, Readers.nobody().id(), ItemTrouble.TRANSIENT)
                : new LedgerEntry(null, last.getChecksum(), last.getAccessList(), ItemTrouble.TRANSIENT);
        return unlessRecorded(new Change(id, entry, null, false, describe(error)), last);
    }

    /** The old text may stay only under the readers that it was published for. */
    private static Change failure(
            Item item, @Nullable LedgerEntry last, ItemTrouble trouble, boolean mayKeep, String cause) {
        String published = last == null ? null : last.getChecksum();
        boolean keep = mayKeep
                && last != null
                && last.getAccessList().equals(item.readers().id());
        LedgerEntry entry = new LedgerEntry(
                item.version(), keep ? published : null, item.readers().id(), trouble);
        return new Change(item.id(), entry, null, published != null && !keep, cause);
    }

    private static Optional<Change> unlessRecorded(Change change, @Nullable LedgerEntry last) {
        return Objects.equals(change.entry(), last) ? Optional.empty() : Optional.of(change);
    }

    static String describe(Throwable error) {
        if (error instanceof AccessDeniedException) {
            return "Permission denied";
        }
        if (error instanceof IOException || error instanceof InvalidInputException || error instanceof KafkaException) {
            return requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
        }
        // An unforeseen message might quote a document or a secret, and causes are stored and shown.
        log.warn("A source failed unexpectedly", error);
        return "Unexpected " + error.getClass().getName() + "; the log has details";
    }
}
