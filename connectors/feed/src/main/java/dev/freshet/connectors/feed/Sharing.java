package dev.freshet.connectors.feed;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.Access;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Makes items of files, under the readers that the service gives them. Thread-safe. */
final class Sharing {
    private static final String UNKNOWN = "Its readers cannot be determined, so it is withheld: ";

    private final Optional<Readers> fixedReaders;
    private final Access access;

    /** By item id. No feed is known to tell of a share that runs out. */
    private final Map<String, Instant> expiries = new ConcurrentHashMap<>();

    Sharing(Optional<Readers> fixedReaders, Access access) {
        this.fixedReaders = fixedReaders;
        this.access = access;
    }

    Item itemOf(SharedFile file) throws IOException {
        Optional<String> reason = file.reasonToSkip();
        if (reason.isPresent()) {
            return Item.skipped(file.id(), reason.get());
        }
        try {
            Readers readers = readersOf(file);
            return new Item(file.id(), readers, file.version(), file.isSlow(), () -> load(file, readers));
        } catch (SourceUnavailableException | InterruptedIOException e) {
            throw e;
        } catch (RefusedException | InvalidInputException e) {
            return Item.unusable(file.id(), UNKNOWN + e.getMessage());
        } catch (IOException passing) {
            return new Item(file.id(), Readers.nobody(), null, () -> {
                throw new IOException(UNKNOWN + passing.getMessage());
            });
        }
    }

    private Readers readersOf(SharedFile file) throws IOException {
        if (fixedReaders.isPresent()) {
            return fixedReaders.get();
        }
        Grants grants = file.grants();
        grants.firstExpiry().ifPresent(end -> expiries.put(file.id(), end));
        return grants.toReaders(access);
    }

    /** A newer text may have been written for fewer readers than were known when the file was described. */
    private Content load(SharedFile file, Readers readers) throws IOException {
        Content content = file.load();
        SharedFile now = file.reread().orElseThrow(() -> new IOException("It was removed while it was being read"));
        if (!now.version().equals(file.version()) && !readersOf(now).equals(readers)) {
            throw new IOException("Its readers changed while it was being read");
        }
        return content;
    }

    /** Names each item once for which a share has run out. */
    void expired(Consumer<String> ids) {
        Instant now = Instant.now();
        expiries.forEach((id, end) -> {
            if (end.isBefore(now) && expiries.remove(id, end)) {
                ids.accept(id);
            }
        });
    }
}
