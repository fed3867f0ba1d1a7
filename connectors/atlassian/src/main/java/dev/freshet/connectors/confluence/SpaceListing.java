package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.remote.Sink;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/**
 * One listing of a space: its comments, then its pages, then its files. Each stage needs what the earlier ones found,
 * so after a failure it goes on from memory, and after a restart it begins again. For one thread at a time.
 */
final class SpaceListing {
    /** No poll sees a restriction, so one that was read longer ago than this is read again before text is published. */
    private static final Duration RESTRICTIONS_TRUSTED = Duration.ofSeconds(2);

    interface Observer {
        void met(JsonNode content);

        void listed(ConfluencePage page, Readers readers);

        void broken(JsonNode content);
    }

    private final Space space;
    private final PageItems items;
    private final Supplier<PageReaders> newReaders;
    private final Observer observer;
    private final PageReaders readers;
    private final Instant began = Instant.now();
    private final Map<String, List<String>> comments = new HashMap<>();
    private final Map<String, ConfluencePage> pages = new HashMap<>();
    private final Set<String> done = new HashSet<>();
    private Optional<String> leftOut = Optional.empty();
    private String cursor = "";
    private PageReaders recent;
    private Instant recentSince = began;

    SpaceListing(Space space, PageItems items, Supplier<PageReaders> newReaders, Observer observer) {
        this.space = space;
        this.items = items;
        this.newReaders = newReaders;
        this.observer = observer;
        this.readers = newReaders.get();
        this.recent = newReaders.get();
    }

    /** Gives why something was left out, if it was. */
    Optional<String> run(Scan scan) throws IOException {
        stage(
                "comment",
                ConfluenceSource.OWNED,
                scan,
                found -> found.forEach(
                        comment -> comments.computeIfAbsent(text(comment, "/container/id"), id -> new ArrayList<>())
                                .add(PageItems.stampOf(comment))));
        stage("page,blogpost", readers.expansion(), scan, found -> {
            for (JsonNode content : found) {
                readers.learn(content);
            }
            for (JsonNode content : found) {
                ConfluencePage page = ConfluencePage.of(content, space);
                Readers allowed = readers.of(page);
                pages.put(page.id(), page);
                observer.listed(page, allowed);
                scan.offer(guarded(items.listed(page, allowed, comments.getOrDefault(page.id(), List.of())), page));
            }
        });
        if (items.api().site.settings().attachments()) {
            stage("attachment", ConfluenceSource.OWNED, scan, found -> {
                for (JsonNode file : found) {
                    ConfluencePage page = pages.get(text(file, "/container/id"));
                    if (page != null) {
                        scan.offer(guarded(items.attachment(page, readers.of(page), file), page));
                    }
                }
            });
        }
        return leftOut;
    }

    private void stage(String types, String expand, Scan scan, Sink<List<JsonNode>> sink) throws IOException {
        if (done.contains(types)) {
            return;
        }
        ConfluenceApi.Query query = new ConfluenceApi.Query(
                Space.anyOf(List.of(space)) + " and type in (" + types + ")", expand, space.archived());
        Optional<String> cause = items.api()
                .search(
                        query,
                        cursor,
                        page -> {
                            sink.accept(page.entries());
                            // A comment is published only with its page, which a poll may reach sooner than this
                            // listing.
                            page.entries().stream()
                                    .filter(content -> !text(content, "/type").equals("comment"))
                                    .forEach(observer::met);
                            cursor = page.next();
                            scan.saveCheckpoint(types);
                        },
                        observer::broken);
        leftOut = leftOut.or(() -> cause);
        cursor = "";
        done.add(types);
    }

    /** A slow item is fetched again before it is loaded. */
    private Item guarded(Item item, ConfluencePage page) {
        if (item.slow() || item.readers().equals(Readers.nobody())) {
            return item;
        }
        return new Item(item.id(), item.readers(), item.version(), () -> {
            Content content = item.loader().load();
            Instant trusted = Instant.now().minus(RESTRICTIONS_TRUSTED);
            if (recentSince.isBefore(trusted)) {
                recent = newReaders.get();
                recentSince = Instant.now();
            }
            if (began.isBefore(trusted) && !recent.of(page).equals(item.readers())) {
                throw new IOException("Its readers changed after it was listed");
            }
            return content;
        });
    }
}
