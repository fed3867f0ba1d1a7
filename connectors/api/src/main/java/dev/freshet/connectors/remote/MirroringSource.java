package dev.freshet.connectors.remote;

import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The course of a scan, and the mirroring of groups, for a service whose items name their readers. */
public abstract class MirroringSource extends RemoteSource {
    private static final int CHECKPOINT_FORMAT = 1;

    protected final SourceContext context;
    protected final Access access;
    private volatile Map<String, String> refusedGroups = Map.of();

    protected MirroringSource(SourceContext context) {
        this.context = context;
        this.access = new Access(context);
    }

    /** Reports what changed or, in a full scan, every item. Gives the fields that the next checkpoint is to have. */
    protected abstract Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items)
            throws IOException;

    protected abstract Members members();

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
            hints().ifPresent(Hints::poll);
        }
        return groups;
    }
}
