package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.texts;
import static dev.freshet.connectors.remote.Json.time;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.FixedReadersSource;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/**
 * Follows all that is shared with an integration. Notion's search may leave things out, so a scan also queries each data
 * source, follows child pages and databases, and asks for each known item that it has not met.
 */
final class NotionSource extends FixedReadersSource {
    /** For Notion's rounding of times, and for the lag of its search. */
    private static final Duration OVERLAP = Duration.ofMinutes(10);

    private final NotionApi api;
    private final Duration rereadInterval;
    private final Supplier<Check> webhookCheck;
    private final NameLookup names;
    private final DocumentWriter documents;
    private final VisitedPages frontier = new VisitedPages();
    private volatile Instant signedInAt = Instant.EPOCH;

    NotionSource(NotionApi api, Duration rereadInterval, Supplier<Check> webhookCheck, SourceContext context) {
        super(context);
        this.api = api;
        this.rereadInterval = rereadInterval;
        this.webhookCheck = webhookCheck;
        this.names = new NameLookup(api);
        this.documents = new DocumentWriter(api, names, this::hearOf);
    }

    @Override
    protected String authenticate() throws IOException {
        NotionApi.Session session = api.signIn();
        signedInAt = session.now();
        return session.name();
    }

    @Override
    protected Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items) throws IOException {
        Instant began = signedInAt;
        String round = scan.isFull() && scan.isOnDemand() ? UUID.randomUUID().toString() : text(checkpoint, "/round");
        Pass pass = new Pass(scan, new Versions(began, rereadInterval, round), items);
        if (scan.isFull()) {
            pass.listAll();
        } else {
            pass.poll(requireNonNullElse(time(checkpoint, "/scannedAt"), began).minus(OVERLAP));
        }
        pass.explore();
        return Map.of("scannedAt", began.toString(), "round", round);
    }

    /** A bad token is refused, so an empty listing means that nothing is shared any more. */
    @Override
    public boolean isTrulyEmpty() {
        return true;
    }

    private boolean concernsOne(IOException failure) {
        return failure instanceof SourceUnavailableException outage
                ? outage.isOnlySuspected() && isAnswering()
                : !(failure instanceof InterruptedIOException);
    }

    private void hearOf(Ref ref) {
        if (ref.kind() == Ref.Kind.UNREAD_BLOCK) {
            refetch(ref);
        } else if (frontier.add(ref)) {
            hints().ifPresent(Hints::poll);
        }
    }

    private void refetch(Ref ref) {
        hints().ifPresent(hints -> hints.changed(ref.toString()));
    }

    @Override
    protected Optional<Item> read(String id) throws IOException {
        Ref ref = Ref.parse(id).orElse(null);
        if (ref == null) {
            return Optional.empty();
        }
        if (ref.kind() == Ref.Kind.UNREAD_BLOCK) {
            return new UnreadBlocks(api, this::refetch).read(ref);
        }
        Optional<JsonNode> object = api.find(ref);
        if (object.isEmpty()) {
            if (frontier.forget(ref) || ref.kind() == Ref.Kind.DATABASE) {
                // What it held is gone too, and may get no event of its own.
                hints().ifPresent(Hints::rescan);
            }
            return Optional.empty();
        }
        if (ref.kind() == Ref.Kind.DATABASE) {
            dataSourcesOf(object.get()).forEach(this::hearOf);
            return Optional.empty();
        }
        if (ref.kind() == Ref.Kind.DATA_SOURCE) {
            hearOf(ref);
        }
        return Optional.of(new Item(id, readers, null, () -> documents.write(object.get())));
    }

    private static List<Ref> dataSourcesOf(JsonNode database) {
        return texts(database.path("data_sources"), "/id").stream()
                .map(Ref::dataSource)
                .toList();
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        List<JsonNode> sample = api.sample();
        checks.add(
                sample.isEmpty()
                        ? Check.failed(
                                "Shared pages",
                                "There are none. In Notion, add the integration to a page's connections.")
                        : Check.passed("Shared pages", "A search finds some"));
        for (JsonNode page : sample.stream()
                .filter(object -> Ref.of(object).kind() == Ref.Kind.PAGE)
                .limit(1)
                .toList()) {
            boolean readable = api.find(Ref.of(page))
                    .filter(whole -> !NotionApi.isPartial(whole))
                    .isPresent();
            checks.add(
                    readable
                            ? Check.passed("Content", "A page can be read")
                            : Check.failed("Content", "Give the integration the capability to read content"));
            checks.add(Check.passed(
                    "People",
                    names.ofPerson(page.path("created_by")).isEmpty()
                            ? "A page's author has no name. For names, let the integration read user information."
                            : "Authors can be named"));
        }
        checks.add(webhookCheck.get());
    }

    /** One scan. */
    private final class Pass {
        private final Scan scan;
        private final Versions versions;
        private final Sink<Item> items;
        private final Deque<Ref> unqueried = new ArrayDeque<>();
        private Instant polledAt;

        Pass(Scan scan, Versions versions, Sink<Item> items) {
            this.scan = scan;
            this.versions = versions;
            this.items = items;
            this.polledAt = versions.now();
        }

        void listAll() throws IOException {
            frontier.beginListing();
            names.forget();
            for (String kind : List.of("data_source", "page")) {
                if (!search(kind, "descending")) {
                    search(kind, "ascending");
                }
            }
            scan.knownIds(id -> true).stream()
                    .flatMap(id -> Ref.parse(id).stream())
                    .filter(ref -> ref.kind() == Ref.Kind.PAGE || ref.kind() == Ref.Kind.DATA_SOURCE)
                    .sorted(Comparator.comparing(ref -> ref.kind() == Ref.Kind.PAGE))
                    .forEach(frontier::add);
        }

        /** False if it was cut short. What a search misses is found by the other ways. */
        private boolean search(String kind, String direction) throws IOException {
            try {
                return api.search(kind, direction, this::offerOnce);
            } catch (IOException e) {
                if (!concernsOne(e)) {
                    throw e;
                }
                access.report("search/" + kind, "A search broke off, so new pages may be missing: " + e.getMessage());
                return false;
            }
        }

        void poll(Instant since) throws IOException {
            boolean complete = api.editedSince(since, object -> {
                if (NotionApi.isInTrash(object)) {
                    refetch(Ref.of(object));
                } else {
                    meet(Ref.of(object));
                    offer(object);
                }
            });
            if (!complete) {
                hints().ifPresent(Hints::rescan);
            }
        }

        /** Rows come first, since a query gives a hundred of what would otherwise be asked for one by one. */
        void explore() throws IOException {
            while (!unqueried.isEmpty() || frontier.first().isPresent()) {
                boolean query = !unqueried.isEmpty();
                Ref ref = query ? unqueried.remove() : frontier.first().orElseThrow();
                try {
                    if (query) {
                        query(ref);
                    } else {
                        visit(ref);
                    }
                } catch (IOException e) {
                    if (!concernsOne(e)) {
                        // The page that led here may not be read again soon.
                        frontier.forget(ref);
                        frontier.add(ref);
                        throw e;
                    }
                    if (query) {
                        access.report(ref.toString(), "Its rows cannot be listed: " + e.getMessage());
                    } else {
                        // The runtime lists the cause, and tries again.
                        refetch(ref);
                    }
                }
            }
        }

        private void query(Ref dataSource) throws IOException {
            if (!api.rows(dataSource, this::offerOnce)) {
                access.report(
                        dataSource.toString(),
                        "More rows were made in one minute than a query gives, so some may be missing");
            }
        }

        private void visit(Ref ref) throws IOException {
            frontier.meet(ref);
            Optional<JsonNode> object = api.find(ref);
            if (object.isEmpty()) {
                frontier.forget(ref);
            } else if (ref.kind() == Ref.Kind.DATABASE) {
                dataSourcesOf(object.get()).forEach(frontier::add);
            } else {
                if (ref.kind() == Ref.Kind.DATA_SOURCE) {
                    unqueried.add(ref);
                }
                offer(object.get());
            }
        }

        private boolean meet(Ref ref) {
            boolean first = frontier.meet(ref);
            if (first && ref.kind() == Ref.Kind.DATA_SOURCE) {
                unqueried.add(ref);
            }
            return first;
        }

        private void offerOnce(JsonNode object) throws IOException {
            if (!NotionApi.isInTrash(object) && meet(Ref.of(object))) {
                offer(object);
            }
        }

        private void offer(JsonNode object) throws IOException {
            Ref ref = Ref.of(object);
            names.learn(object);
            items.accept(new Item(
                    ref.toString(),
                    readers,
                    versions.of(object, documents.databaseOf(object)),
                    () -> documents.load(ref)));
            if (scan.isFull() && scan.takePollRequest()) {
                // A first load can take hours, and edits must not wait for it.
                Instant since = polledAt.minus(Versions.SETTLING);
                polledAt = api.signIn().now();
                api.editedSince(since, edited -> refetch(Ref.of(edited)));
            }
        }
    }
}
