package dev.freshet.connectors.feed;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Members;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * A source made of places that each have a change feed. Listings offer items. A feed only hints at them, so that the
 * runtime puts its news in order with a listing's, and it can be read in the middle of one.
 */
public abstract class FeedSource extends CompositeSource {
    /** Beyond these, feeds take turns, so that an idle source stays within half of the smallest quota. */
    private static final int FEEDS_IN_A_POLL = 200;

    private static final int COMPARISONS_IN_A_POLL = 30;

    /**
     * @param problems why each place that should be among the feeds is not
     * @param complete false if the service failed to say whether some place is there
     */
    public record Places(List<Feed> feeds, Map<String, String> problems, boolean complete) {}

    private final Sharing sharing;
    private final Subscriptions subscriptions;
    private final Map<String, FeedPart> followers = new ConcurrentHashMap<>();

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

    @Override
    public int requestsPerListInterval() {
        return 20_000;
    }

    /** What to grant if readers or groups cannot be read. */
    protected abstract String rightsForReaders();

    @Override
    public final Survey survey(boolean afresh) throws IOException {
        Places places = places(afresh);
        Hints runtime = hints().orElseThrow();
        sharing.expired(runtime::changed);
        List<String> pushing =
                places.feeds().stream().filter(Feed::canPush).map(Feed::id).toList();
        int others = places.feeds().size() - pushing.size();
        followers.keySet().retainAll(places.feeds().stream().map(Feed::id).collect(Collectors.toSet()));
        List<Part> parts = new ArrayList<>();
        for (Feed feed : places.feeds()) {
            int every = feed.canPush()
                    ? 1 + (pushing.size() - 1) / FEEDS_IN_A_POLL
                    : 1 + (others - 1) / COMPARISONS_IN_A_POLL;
            parts.add(followers
                    .computeIfAbsent(feed.id(), id -> new FeedPart(feed, sharing, access, runtime))
                    .refresh(feed, every));
        }
        parts.add(new Subscribing(pushing));
        Map<String, String> problems = new HashMap<>();
        places.problems().forEach((place, cause) -> problems.put(problemId(place), cause));
        return new Survey(parts, problems, places.complete());
    }

    /** A part of its own, since a service may take long over each subscription. */
    private final class Subscribing implements Part {
        private final List<String> feeds;

        Subscribing(List<String> feeds) {
            this.feeds = feeds;
        }

        @Override
        public String id() {
            return "webhooks";
        }

        @Override
        public String name() {
            return problemId(id());
        }

        @Override
        public boolean isListed() {
            return false;
        }

        @Override
        public void poll(Scan scan) throws IOException {
            subscriptions
                    .keep(feeds)
                    .ifPresentOrElse(
                            cause -> access.report(id(), "Subscribing failed, so changes wait for a poll: " + cause),
                            () -> access.resolve(id()));
        }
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
        Optional<Members> members =
                context.fixedReaders().isPresent() ? Optional.empty() : Optional.of(members(Refresh.ALL));
        new FeedChecks(members, rightsForReaders(), checks).run(places(true));
    }

    @Override
    public final void release() throws IOException {
        subscriptions.release();
    }
}
