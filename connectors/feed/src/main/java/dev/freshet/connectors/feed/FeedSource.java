package dev.freshet.connectors.feed;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.MirroringSource;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * A source made of places that each have a change feed. Listings offer items. A feed only hints at them, so that the
 * runtime puts its news in order with a listing's, and it can be read in the middle of one.
 */
public abstract class FeedSource extends MirroringSource {
    /**
     * @param problems why each place that should be among the feeds is not
     * @param complete false if the service failed to say whether some place is there
     */
    public record Places(List<Feed> feeds, Map<String, String> problems, boolean complete) {}

    private final Sharing sharing;
    private final Subscriptions subscriptions;
    private final Map<String, FeedReader> followers = new LinkedHashMap<>();
    private Set<String> reported = Set.of();
    private long nextBreak = System.nanoTime();

    protected FeedSource(SourceContext context, PushService pushes, Optional<Callback> callback) {
        super(context);
        this.sharing = new Sharing(context.fixedReaders(), access);
        this.subscriptions =
                new Subscriptions(pushes, callback, context.cacheFolder().resolve("subscriptions.json"));
    }

    /** @param afresh whether nothing that was found earlier should be taken on trust */
    protected abstract Places places(boolean afresh) throws IOException;

    /** Empty if it is gone, in the bin, or outside the places that are configured. */
    protected abstract Optional<? extends SharedFile> find(String id) throws IOException;

    /** What to grant if readers or groups cannot be read. */
    protected abstract String rightsForReaders();

    @Override
    protected final Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items) throws IOException {
        Places places = places(scan.isFull());
        follow(places.feeds());
        poll();
        for (FeedReader follower : followers.values()) {
            if (scan.isFull() || !follower.isListed()) {
                follower.list(file -> {
                    items.accept(sharing.itemOf(file));
                    pollIfWanted(scan);
                });
            }
        }
        if (!places.complete() || followers.values().stream().anyMatch(FeedReader::isInDoubt)) {
            access.keepGroups();
        }
        Map<String, String> problems = new HashMap<>(places.problems());
        followers.forEach((id, follower) -> follower.trouble().ifPresent(cause -> problems.put("places/" + id, cause)));
        subscriptions
                .keep(places.feeds().stream()
                        .filter(Feed::canPush)
                        .map(Feed::id)
                        .toList())
                .ifPresent(
                        cause -> problems.put("webhooks", "Subscribing failed, so changes wait for a poll: " + cause));
        reported.forEach(access::resolve);
        problems.forEach(access::report);
        reported = problems.keySet();
        return Map.of();
    }

    private void follow(List<Feed> feeds) {
        Map<String, FeedReader> lost = new HashMap<>(followers);
        for (Feed feed : feeds) {
            followers
                    .computeIfAbsent(feed.id(), id -> new FeedReader(feed, this::hint))
                    .refresh(feed);
            lost.remove(feed.id());
        }
        followers.keySet().removeAll(lost.keySet());
        // Finding no place at all is more likely a fault than the truth.
        if (!feeds.isEmpty()) {
            lost.values().forEach(FeedReader::abandon);
        }
    }

    private void poll() throws IOException {
        for (FeedReader follower : followers.values()) {
            follower.poll();
        }
        sharing.expired(this::hint);
    }

    /** Polls get at most half of a listing's time, or a busy service would never let it end. */
    private void pollIfWanted(Scan scan) throws IOException {
        long began = System.nanoTime();
        if (began - nextBreak >= 0 && scan.takePollRequest()) {
            poll();
            long ended = System.nanoTime();
            nextBreak = ended + (ended - began);
        }
    }

    private void hint(String id) {
        hints().ifPresent(hints -> hints.changed(id));
    }

    @Override
    protected final Optional<Item> read(String id) throws IOException {
        Optional<? extends SharedFile> file = find(id);
        return file.isEmpty() ? Optional.empty() : Optional.of(sharing.itemOf(file.get()));
    }

    /** Each file that a listing lacks is fetched before it is deleted, so only a source with no place is in doubt. */
    @Override
    public final boolean isTrulyEmpty() {
        return !followers.isEmpty();
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        Optional<Members> members = context.fixedReaders().isPresent() ? Optional.empty() : Optional.of(members());
        new FeedChecks(members, rightsForReaders(), checks).run(places(true));
    }

    @Override
    public final void release() throws IOException {
        subscriptions.release();
    }
}
