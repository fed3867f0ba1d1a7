package dev.freshet.connectors.remote;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The course of a scan, and the mirroring of groups, for a service whose items name their readers. */
public abstract class MirroringSource implements Source {
    private static final int CHECKPOINT_FORMAT = 1;

    private static final String PROBLEM = RemoteCalls.PROBLEM;

    protected final SourceContext context;
    protected final Access access;
    private volatile Map<String, String> refusedGroups = Map.of();
    private volatile Optional<Hints> hints = Optional.empty();

    protected MirroringSource(SourceContext context) {
        this.context = context;
        this.access = new Access(context);
    }

    /** Proves that the credentials work, and says whose they are. */
    protected abstract String authenticate() throws IOException;

    /** Reports what changed or, in a full scan, every item. Gives the fields that the next checkpoint is to have. */
    protected abstract Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items)
            throws IOException;

    /** As {@link #fetch}. An id of any other form than the source's own is gone. */
    protected abstract Optional<Item> read(String id) throws IOException;

    protected abstract Members members();

    /** Tries the rights, once the credentials have been found good. */
    protected abstract void checkRights(List<Check> checks) throws IOException;

    protected final Optional<Hints> hints() {
        return hints;
    }

    @Override
    public final void watch(Hints hints) {
        this.hints = Optional.of(hints);
    }

    @Override
    public final void scan(Scan scan) throws IOException {
        ObjectNode checkpoint = Json.MAPPER.readValue(scan.checkpoint().orElse("{}"), ObjectNode.class);
        access.restore(Json.texts(checkpoint.path("groups"), ""));
        authenticate();
        if (scan.isFull()) {
            access.beginListing();
        }
        Map<String, String> position = traverse(scan, checkpoint, item -> {
            if (access.hasUnsavedGroups()) {
                save(scan, checkpoint);
            }
            scan.offer(item);
        });
        // The token may have expired on the way, which cuts a listing short without a word.
        authenticate();
        if (scan.isFull()) {
            access.endListing();
        }
        Map<String, String> problems = access.problems();
        problems.putAll(refusedGroups);
        for (Map.Entry<String, String> problem : problems.entrySet()) {
            scan.offer(Item.unusable(PROBLEM + problem.getKey(), problem.getValue()));
        }
        scan.knownIds(id -> id.startsWith(PROBLEM) && !problems.containsKey(id.substring(PROBLEM.length())))
                .forEach(scan::delete);
        position.forEach(checkpoint::put);
        save(scan, checkpoint);
        scan.listedEverything();
    }

    private void save(Scan scan, ObjectNode checkpoint) {
        checkpoint.put("version", CHECKPOINT_FORMAT).set("groups", Json.MAPPER.valueToTree(access.groupsToSave()));
        scan.saveCheckpoint(checkpoint.toString());
    }

    @Override
    public final Optional<Item> fetch(String id) throws IOException {
        return RemoteCalls.fetch(id, () -> read(id));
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
        authenticate();
        if (!members.refusals().equals(refusedGroups)) {
            refusedGroups = members.refusals();
            // Only a scan can list a cause, or take one off the list.
            hints.ifPresent(Hints::poll);
        }
        return groups;
    }

    @Override
    public final List<Check> check() throws IOException {
        return RemoteCalls.check(this::authenticate, this::checkRights);
    }

    @Override
    public boolean isAnswering() {
        return RemoteCalls.succeeds(this::authenticate);
    }
}
