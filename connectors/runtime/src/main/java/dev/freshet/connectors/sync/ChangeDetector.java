package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.ReadersSent;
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
        return !item.hasOnlyReaders()
                && (last == null
                        || item.version() == null
                        || !item.version().equals(last.getVersion())
                        || (hasNewReaders(item, last) && !isSound(last))
                        || last.getTrouble() == ItemTrouble.TRANSIENT);
    }

    /**
     * An item's new readers, to be published before anything is loaded. If its text may have changed too, they only take
     * access away until that is known, and the item is left to be fetched again should the process die meanwhile.
     */
    static Optional<Change> ofReaders(Item item, @Nullable LedgerEntry last) {
        if (last == null || last.getChecksum() == null || !hasNewReaders(item, last)) {
            return Optional.empty();
        }
        if (item.version() == null && !item.slow() && !item.hasOnlyReaders()) {
            // It is about to be loaded and compared anyway, as a table's row is.
            return Optional.empty();
        }
        boolean ahead = needsLoading(item, last) || !isSound(last);
        LedgerEntry entry = entry(
                last.getVersion(),
                last.getChecksum(),
                item.readers().id(),
                ahead ? ItemTrouble.TRANSIENT : ItemTrouble.NONE,
                ahead ? ReadersSent.AHEAD_OF_TEXT : ReadersSent.ALONE);
        return Optional.of(new Change(item.id(), entry, null, item.readers(), false, null));
    }

    private static boolean hasNewReaders(Item item, LedgerEntry last) {
        return !item.readers().id().equals(last.getAccessList()) || isProvisional(last);
    }

    /**
     * A changed {@code readers} setting, which takes access away at once. It gives none until the source has offered the
     * item again, since under that setting the source might leave it out.
     */
    static Change ofSetting(String id, Readers readers, LedgerEntry last) {
        ItemTrouble trouble = isSound(last) ? ItemTrouble.NONE : ItemTrouble.TRANSIENT;
        return new Change(
                id,
                entry(last.getVersion(), last.getChecksum(), readers.id(), trouble, ReadersSent.AHEAD_OF_TEXT),
                null,
                readers,
                false,
                null);
    }

    static boolean isProvisional(LedgerEntry entry) {
        return isSound(entry) && entry.getReadersSent() == ReadersSent.AHEAD_OF_TEXT;
    }

    /** Not an item, but a cause to list, such as a part that fails. */
    static Change ofProblem(String id, String cause) {
        return new Change(
                id,
                entry(cause, null, Readers.nobody().id(), ItemTrouble.PERMANENT, ReadersSent.WITH_TEXT),
                null,
                null,
                false,
                cause);
    }

    private static LedgerEntry entry(
            @Nullable String version,
            @Nullable String checksum,
            String readers,
            ItemTrouble trouble,
            ReadersSent sent) {
        return new LedgerEntry(version, checksum, readers, trouble, sent, null);
    }

    /** Whether the published text is that of the entry's version, rather than an earlier one that was kept. */
    private static boolean isSound(LedgerEntry entry) {
        return entry.getTrouble() == ItemTrouble.NONE;
    }

    /** Loads the item. Empty when there is nothing to write. */
    static Optional<Change> of(SourceKey source, Item item, @Nullable LedgerEntry last, Outages outages)
            throws SourceUnavailableException {
        Change change;
        try {
            Document document = item.loader().load().trimmed().toDocument(source.document(item.id()), item.readers());
            change = loaded(item, document, last);
        } catch (SourceUnavailableException e) {
            outages.confirm(e);
            change = failure(item, last, ItemTrouble.TRANSIENT, true, describe(e));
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

    private static Change loaded(Item item, Document document, @Nullable LedgerEntry last) {
        String readers = item.readers().id();
        String checksum = checksumOf(document, "");
        // The checksums of release 0.1.0 cover the readers too.
        if (last == null
                || !(checksum.equals(last.getChecksum())
                        || checksumOf(document, last.getAccessList()).equals(last.getChecksum()))) {
            LedgerEntry entry = entry(item.version(), checksum, readers, ItemTrouble.NONE, ReadersSent.WITH_TEXT);
            return new Change(item.id(), entry, new Publication(document, item.readers()), null, false, null);
        }
        boolean send = hasNewReaders(item, last) || last.getReadersSent() == ReadersSent.AHEAD_OF_TEXT;
        LedgerEntry entry = entry(
                item.version(), checksum, readers, ItemTrouble.NONE, send ? ReadersSent.ALONE : last.getReadersSent());
        return new Change(item.id(), entry, null, send ? item.readers() : null, false, null);
    }

    private static String checksumOf(Document document, String accessList) {
        return Hashes.of(Codec.DOCUMENT.canonicalBytes(Document.newBuilder(document)
                .setInfo(Chunks.withReaders(document.getInfo(), accessList))
                .build()));
    }

    /** For an item that could not even be fetched. Nothing new is known of it, so all stays as it was. */
    static Optional<Change> ofFailedFetch(String id, @Nullable LedgerEntry last, Exception error) {
        LedgerEntry entry = last == null
                ? entry(null, null, Readers.nobody().id(), ItemTrouble.TRANSIENT, ReadersSent.WITH_TEXT)
                : entry(null, last.getChecksum(), last.getAccessList(), ItemTrouble.TRANSIENT, last.getReadersSent());
        return unlessRecorded(new Change(id, entry, null, null, false, describe(error)), last);
    }

    /** The old text may stay only under the readers that it was published for. */
    private static Change failure(
            Item item, @Nullable LedgerEntry last, ItemTrouble trouble, boolean mayKeep, String cause) {
        String published = last == null ? null : last.getChecksum();
        boolean keep = mayKeep
                && last != null
                && !hasNewReaders(item, last)
                && last.getReadersSent() != ReadersSent.AHEAD_OF_TEXT;
        LedgerEntry entry = entry(
                item.version(),
                keep ? published : null,
                item.readers().id(),
                trouble,
                keep && last != null ? last.getReadersSent() : ReadersSent.WITH_TEXT);
        return new Change(item.id(), entry, null, null, published != null && !keep, cause);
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
