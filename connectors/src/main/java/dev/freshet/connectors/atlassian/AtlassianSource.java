package dev.freshet.connectors.atlassian;

import static dev.freshet.connectors.atlassian.Json.time;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** The course of a scan, and the mirroring of groups, which are the same for Jira and Confluence. */
public abstract class AtlassianSource implements Source {
    private static final int CHECKPOINT_FORMAT = 1;
    /** No item's id starts like this. */
    private static final String PROBLEM = "access/";
    /** How many projects or spaces one query names. */
    private static final int BATCH = 50;

    protected final Site site;
    protected final SourceContext context;
    protected final Access access;
    private volatile Map<String, String> refusedGroups = Map.of();
    private volatile Optional<Hints> hints = Optional.empty();

    protected AtlassianSource(Site site, SourceContext context) {
        this.site = site;
        this.context = context;
        this.access = new Access(context);
    }

    /** Offers every item or, given the time at which the last scan began, at least those that have changed since. */
    protected abstract void list(Optional<Instant> since, Sink<Item> items) throws IOException;

    /** As {@link #fetch}. An id of any other form than the source's own is gone. */
    protected abstract Optional<Item> read(String id) throws IOException;

    protected abstract Members members();

    /** Tries the rights, once the credentials have been found good. */
    protected abstract void checkRights(List<Check> checks) throws IOException;

    protected final Optional<Hints> hints() {
        return hints;
    }

    protected static <T> List<List<T>> batches(List<T> all) {
        return Batches.of(all, BATCH);
    }

    @Override
    public final void watch(Hints hints) {
        this.hints = Optional.of(hints);
    }

    @Override
    public final void scan(Scan scan) throws IOException {
        JsonNode checkpoint = Json.MAPPER.readTree(scan.checkpoint().orElse("{}"));
        access.restore(Json.texts(checkpoint.path("groups"), ""));
        Optional<Instant> last = Optional.ofNullable(time(checkpoint, "/scannedAt"));
        Instant began = Instant.now();
        site.authenticate();
        if (scan.isFull()) {
            access.beginListing();
        }
        list(scan.isFull() ? Optional.empty() : last, item -> {
            if (access.hasUnsavedGroups()) {
                save(scan, last);
            }
            scan.offer(item);
        });
        // The token may have expired on the way, which cuts a listing short without a word.
        site.authenticate();
        if (scan.isFull()) {
            access.endListing();
        }
        Map<String, String> problems = access.problems();
        problems.putAll(refusedGroups);
        for (Map.Entry<String, String> problem : problems.entrySet()) {
            scan.offer(unreadable(PROBLEM + problem.getKey(), problem.getValue()));
        }
        save(scan, Optional.of(began));
        scan.listedEverything();
    }

    private void save(Scan scan, Optional<Instant> scannedAt) {
        scan.saveCheckpoint(Json.MAPPER.writeValueAsString(new TreeMap<>(Map.of(
                "version", CHECKPOINT_FORMAT,
                "scannedAt", scannedAt.map(Instant::toString).orElse(""),
                "groups", access.groupsToSave()))));
    }

    private static Item unreadable(String id, String cause) {
        return new Item(id, Readers.nobody(), cause, () -> {
            throw UnreadableException.unusable(cause);
        });
    }

    @Override
    public final Optional<Item> fetch(String id) throws IOException {
        try {
            return read(id);
        } catch (RefusedException e) {
            // Whatever shut the token out may have shut out others too, so the old text cannot stay.
            return Optional.of(unreadable(id, "The token may no longer read it: " + e.getMessage()));
        }
    }

    @Override
    public final Map<String, Set<String>> groups() throws IOException {
        if (context.fixedReaders().isPresent()) {
            return Map.of();
        }
        Members members = members();
        Map<String, Set<String>> groups = new HashMap<>();
        for (String name : access.groups()) {
            groups.put(context.group(name), members.of(name));
        }
        site.authenticate();
        if (!members.refusals().equals(refusedGroups)) {
            refusedGroups = members.refusals();
            // Only a scan can list a cause, or take one off the list.
            hints.ifPresent(Hints::rescan);
        }
        return groups;
    }

    @Override
    public final List<Check> check() throws IOException {
        List<Check> checks = new ArrayList<>();
        try {
            checks.add(Check.passed("Credentials", "Signed in as " + site.authenticate()));
            checkRights(checks);
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            checks.add(Check.failed(checks.isEmpty() ? "Credentials" : "Rights", String.valueOf(e.getMessage())));
        }
        return checks;
    }
}
