package dev.freshet.connectors.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.connectors.remote.RestApi;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** GitHub's REST API. Thread-safe. */
final class GitHubApi {
    private static final Set<Integer> GONE = Set.of(404, 410);

    /** Takes one element of a listing, and tells whether it wants more. */
    interface Visitor {
        boolean visit(JsonNode element) throws IOException;
    }

    private static final int PAGE = 100;
    private static final Duration WITHIN_SECONDARY_LIMIT = Duration.ofMillis(70);
    private static final long CACHED_BYTES = 64 << 20;

    /** Answers by address, oldest first. GitHub counts no request that it answers with "not modified". */
    private final Map<URI, Response> answers = new LinkedHashMap<>(16, 0.75f, true);

    private long cachedBytes;
    private final Pager pager = new Pager(PAGE);
    private final URI base;
    private final Http http;

    GitHubApi(GitHubSettings settings) {
        this.base = settings.api();
        this.http = new Http(base, settings.credentials(), this::secondaryLimit, HttpLimits.DEFAULT);
    }

    /** GitHub does not always say how long to wait after one of these, and asks for at least a minute. */
    private Optional<Duration> secondaryLimit(Response response) {
        boolean limited =
                response.status() == 403 && new String(response.body(), UTF_8).contains("secondary rate limit");
        if (limited) {
            http.space(WITHIN_SECONDARY_LIMIT);
        }
        return limited && response.header("Retry-After").isEmpty()
                ? Optional.of(Duration.ofMinutes(1))
                : Optional.empty();
    }

    Request get(String path) {
        return at(URI.create(base + path));
    }

    private static Request at(URI url) {
        return Request.get(url).header("Accept", "application/json").header("X-GitHub-Api-Version", "2022-11-28");
    }

    Response send(Request request) throws IOException {
        return http.send(request);
    }

    private Response revalidate(Request request) throws IOException {
        Optional<Response> known = cached(request.url());
        known.flatMap(answer -> answer.header("ETag")).ifPresent(tag -> request.header("If-None-Match", tag));
        Response response = http.send(request);
        if (response.status() == 304 && known.isPresent()) {
            return known.get();
        }
        if (response.status() == 200 && response.header("ETag").isPresent()) {
            cache(request.url(), response);
        }
        return response;
    }

    private synchronized Optional<Response> cached(URI url) {
        return Optional.ofNullable(answers.get(url));
    }

    private synchronized void forget(URI url) {
        Optional.ofNullable(answers.remove(url)).ifPresent(old -> cachedBytes -= old.body().length);
    }

    private synchronized void cache(URI url, Response response) {
        forget(url);
        answers.put(url, response);
        cachedBytes += response.body().length;
        while (cachedBytes > CACHED_BYTES) {
            forget(answers.keySet().iterator().next());
        }
    }

    /** Empty if it was deleted, or the token may not see it: GitHub does not tell the two apart. */
    Optional<JsonNode> find(String path) throws IOException {
        Response response = revalidate(get(path));
        return GONE.contains(response.status())
                ? Optional.empty()
                : Optional.of(response.successful().json());
    }

    List<JsonNode> all(String path) throws IOException {
        List<JsonNode> elements = new ArrayList<>();
        each(get(path), "", elements::add);
        return elements;
    }

    /** For a list that is of no use in part. */
    void each(Request first, String pointer, Visitor visitor) throws IOException {
        pager.all(new Pages(first.url(), pointer, visitor));
    }

    /**
     * Steps round an element that breaks its page, and gives the cause.
     *
     * @param cursors hears of places to resume from
     */
    Optional<String> follow(Request first, String from, Visitor visitor, Sink<String> cursors) throws IOException {
        return pager.follow(new Pages(first.url(), "", visitor), from, page -> cursors.accept(page.next()));
    }

    /** A cursor is an offset, and then the link to the next full page if GitHub has given one. */
    private final class Pages implements Pager.Listing<JsonNode> {
        private final URI first;
        private final String pointer;
        private final Visitor visitor;

        /** @param pointer where in each page the elements are */
        Pages(URI first, String pointer, Visitor visitor) {
            this.first = first;
            this.pointer = pointer;
            this.visitor = visitor;
        }

        @Override
        public Pager.Page<JsonNode> read(Pager.Slot slot) throws IOException {
            String[] cursor = slot.cursor().split(" ", 2);
            int offset = offsetOf(slot);
            int size = Stream.of(PAGE, 25, 5, 1)
                    .filter(fits -> fits <= slot.size() && offset % fits == 0)
                    .findFirst()
                    .orElse(1);
            boolean linked = cursor.length == 2 && slot.size() == PAGE;
            Request request = linked ? at(RestApi.link(cursor[1])) : at(first).query("per_page", size);
            if (!linked && offset > 0) {
                request.query("page", offset / size + 1);
            }
            Response page = revalidate(slot.prepare(request)).successful();
            List<JsonNode> elements = Json.array(page.json(), pointer);
            Optional<URI> next = page.nextLink();
            if (next.isEmpty() && elements.size() >= (linked ? Math.min(PAGE, offset) : size)) {
                // It stays the same when another page comes after it.
                forget(request.url());
            }
            for (JsonNode element : elements) {
                if (!visitor.visit(element)) {
                    return new Pager.Page<>(List.of(), "");
                }
            }
            return new Pager.Page<>(
                    List.of(),
                    next.map(link -> (offset + elements.size()) + (linked || size == PAGE ? " " + link : ""))
                            .orElse(""));
        }

        @Override
        public Optional<String> stepRound(Pager.Slot slot) {
            return Optional.of(String.valueOf(offsetOf(slot) + 1));
        }

        private static int offsetOf(Pager.Slot slot) {
            return slot.cursor().isEmpty() ? 0 : Integer.parseInt(slot.cursor().split(" ", 2)[0]);
        }
    }
}
