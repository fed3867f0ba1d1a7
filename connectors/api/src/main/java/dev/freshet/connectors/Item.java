package dev.freshet.connectors;

import dev.freshet.schemas.Readers;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One thing in a source, before its content is loaded.
 *
 * @param id never changes while the thing exists
 * @param readers who may read it now. If they are not known, {@link Readers#nobody}.
 * @param version changes whenever anything that the loader returns does: a checksum or a revision, never only a
 *     timestamp. With null the item is always loaded, and compared by its checksum.
 * @param slow whether loading may take seconds, in which case it is fetched again on a thread that holds up no other
 */
public record Item(String id, Readers readers, @Nullable String version, boolean slow, Loader loader) {
    public Item(String id, Readers readers, @Nullable String version, Loader loader) {
        this(id, readers, version, false, loader);
    }

    private static final Loader NO_CONTENT = () -> {
        throw new IOException("The item has only readers");
    };

    /**
     * New readers for a published item whose content has not changed. Nothing is loaded, and they hold within a second
     * however large the document is. An item that keeps its version does the same, for a source that knows the version.
     */
    public static Item ofReaders(String id, Readers readers) {
        return new Item(id, readers, null, NO_CONTENT);
    }

    public boolean hasOnlyReaders() {
        return NO_CONTENT.equals(loader);
    }

    /**
     * Something that is left out on purpose. It is listed as skipped, not as failed, and any document that it had is
     * withdrawn. A folder that is left out whole should be one item.
     */
    public static Item skipped(String id, String reason) {
        return new Item(id, Readers.nobody(), "skipped: " + reason, () -> {
            throw UnreadableException.skipped(reason);
        });
    }

    /** Something that cannot be indexed as it is. It is listed as failed, and any document that it had is withdrawn. */
    public static Item unusable(String id, String cause) {
        return new Item(id, Readers.nobody(), cause, () -> {
            throw UnreadableException.unusable(cause);
        });
    }

    public interface Loader {
        /**
         * A failure is listed with its message, and the other items go on. The last good version stays, unless the
         * readers have changed.
         *
         * @throws UnreadableException if this version will never load. Any other failure is tried again.
         */
        Content load() throws IOException;
    }
}
