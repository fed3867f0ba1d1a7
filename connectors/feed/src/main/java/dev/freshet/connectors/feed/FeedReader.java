package dev.freshet.connectors.feed;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Follows one feed, and keeps its failures from stopping the others. Its position is not stored, because every start
 * begins with a full listing. For the scanning thread only.
 */
final class FeedReader {
    private interface Step {
        void run() throws IOException;
    }

    private final Consumer<String> changed;
    private final FolderHierarchy tree = new FolderHierarchy();
    private Feed feed;
    private Optional<String> position = Optional.empty();
    private Optional<String> trouble = Optional.empty();
    private boolean listed;
    private boolean refused;

    /** @param changed hears of files that are to be fetched, which alone decides whether they are gone */
    FeedReader(Feed feed, Consumer<String> changed) {
        this.feed = feed;
        this.changed = changed;
    }

    /** The same place, as it has been found again. */
    void refresh(Feed feed) {
        this.feed = feed;
    }

    boolean isListed() {
        return listed && position.isPresent();
    }

    /** Whether it may hold files that no listing has reached. */
    boolean isInDoubt() {
        return !listed && !refused;
    }

    Optional<String> trouble() {
        return trouble;
    }

    /** The sink may call {@link #poll}. */
    void list(Sink<SharedFile> files) throws IOException {
        listed = false;
        attempt(() -> {
            // A position that cannot be polled from would otherwise stay for good.
            if (position.isEmpty() || trouble.isPresent()) {
                position = Optional.of(feed.position());
            }
            tree.beginListing();
            Paging.follow(cursor -> {
                Feed.ChangePage page = feed.list(cursor, tree);
                for (SharedFile file : page.files()) {
                    files.accept(file);
                }
                return page.next();
            });
            tree.endListing().forEach(changed);
            listed = true;
        });
    }

    void poll() throws IOException {
        if (position.isPresent()) {
            attempt(() -> position = feed.changes(position.orElseThrow(), tree, changed));
        }
    }

    /** For a place that is gone or closed to us. Whatever shut us out may have shut out its readers too. */
    void abandon() {
        position = Optional.empty();
        tree.beginListing();
        tree.endListing().forEach(changed);
    }

    private void attempt(Step step) throws IOException {
        try {
            step.run();
            trouble = Optional.empty();
        } catch (SourceUnavailableException | InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            trouble = Optional.of(feed.name() + " cannot be read: " + e.getMessage());
            refused = e instanceof RefusedException;
            if (refused) {
                abandon();
            }
        }
    }
}
