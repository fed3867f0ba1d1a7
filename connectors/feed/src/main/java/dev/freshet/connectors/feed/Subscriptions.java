package dev.freshet.connectors.feed;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * Keeps one push subscription for each feed. They are noted in a file, for a later process to renew or end. If that is
 * lost, they lapse by themselves. Not thread-safe.
 */
final class Subscriptions {
    private static final Logger log = LoggerFactory.getLogger(Subscriptions.class);
    private static final int FORMAT = 1;

    /** @param callback the stamp of the settings that it was made with */
    record Held(PushService.Lease lease, String callback, Instant renewAt) {}

    record Saved(int version, Map<String, Held> feeds) {}

    private final PushService service;
    private final Optional<Callback> callback;
    private final Path file;
    private final Map<String, Held> held;

    /** Causes by feed, the latest last. */
    private final Map<String, String> failures = new LinkedHashMap<>();

    Subscriptions(PushService service, Optional<Callback> callback, Path file) {
        this.service = service;
        this.callback = callback;
        this.file = file;
        this.held = read(file);
    }

    /**
     * Makes, renews and ends subscriptions so that just these feeds have one. A service may take many seconds to find an
     * address dead, so the first failure ends the round, and that feed comes last in the next.
     *
     * @return why some subscription is not as it should be
     */
    Optional<String> keep(Collection<String> feeds) throws InterruptedIOException {
        Set<String> wanted = callback.isPresent() ? Set.copyOf(feeds) : Set.of();
        Set<String> all = new LinkedHashSet<>(held.keySet());
        all.addAll(wanted);
        failures.keySet().retainAll(all);
        all.removeAll(failures.keySet());
        all.addAll(failures.keySet());
        for (String feed : all) {
            failures.remove(feed);
            try {
                keep(feed, wanted.contains(feed));
            } catch (InterruptedIOException e) {
                throw e;
            } catch (IOException e) {
                failures.put(feed, String.valueOf(e.getMessage()));
                break;
            }
        }
        return failures.values().stream().min(Comparator.naturalOrder());
    }

    private void keep(String feed, boolean wanted) throws IOException {
        Held old = held.get(feed);
        if (old != null
                && !(wanted && old.callback().equals(callback.orElseThrow().stamp()))) {
            end(feed, old);
            old = null;
        }
        Instant now = Instant.now();
        if (wanted && (old == null || !now.isBefore(old.renewAt()))) {
            Callback to = callback.orElseThrow();
            PushService.Lease lease = old == null ? service.open(feed, to) : service.renew(feed, old.lease(), to);
            held.put(
                    feed,
                    new Held(
                            lease,
                            to.stamp(),
                            now.plus(Duration.between(now, lease.expires()).dividedBy(2))));
            save();
        }
    }

    /** Ends all that it can, and then throws if any is left. */
    void release() throws IOException {
        IOException failure = null;
        for (Map.Entry<String, Held> entry : Map.copyOf(held).entrySet()) {
            try {
                end(entry.getKey(), entry.getValue());
            } catch (SourceUnavailableException | InterruptedIOException e) {
                throw e;
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void end(String feed, Held old) throws IOException {
        try {
            service.close(old.lease());
        } catch (RefusedException e) {
            log.info("A subscription is left to lapse at {}: {}", old.lease().expires(), e.getMessage());
        }
        held.remove(feed);
        save();
    }

    private static Map<String, Held> read(Path file) {
        try {
            Saved saved = Files.exists(file) ? Json.MAPPER.readValue(file, Saved.class) : new Saved(FORMAT, Map.of());
            return new HashMap<>(saved.version() == FORMAT ? saved.feeds() : Map.of());
        } catch (JacksonException e) {
            log.warn("{} cannot be read, so the subscriptions in it are left to lapse", file);
            return new HashMap<>();
        }
    }

    private void save() throws IOException {
        if (held.isEmpty()) {
            Files.deleteIfExists(file);
            return;
        }
        Files.createDirectories(requireNonNull(file.getParent()));
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.write(draft, Json.MAPPER.writeValueAsBytes(new Saved(FORMAT, held)));
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
