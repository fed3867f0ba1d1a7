package dev.freshet.connectors.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** GitHub's REST API. Thread-safe. */
final class GitHubApi {
    private static final Set<Integer> GONE = Set.of(404, 410);

    /** Takes one element of a listing, and tells whether it wants more. */
    interface Visitor {
        boolean visit(JsonNode element) throws IOException;
    }

    private final URI base;
    private final Http http;

    GitHubApi(GitHubSettings settings) {
        this.base = settings.api();
        this.http = new Http(base, Credentials.bearer(settings.token()), GitHubApi::secondaryLimit, HttpLimits.DEFAULT);
    }

    /** GitHub does not always say how long to wait after one of these, and asks for at least a minute. */
    private static Optional<Duration> secondaryLimit(Response response) {
        boolean limited =
                response.status() == 403 && new String(response.body(), UTF_8).contains("secondary rate limit");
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

    /** Empty if it was deleted, or the token may not see it: GitHub does not tell the two apart. */
    Optional<JsonNode> find(String path) throws IOException {
        Response response = http.send(get(path));
        return GONE.contains(response.status())
                ? Optional.empty()
                : Optional.of(response.successful().json());
    }

    List<JsonNode> all(String path) throws IOException {
        List<JsonNode> elements = new ArrayList<>();
        each(get(path), "", elements::add);
        return elements;
    }

    /**
     * Follows a listing to its end.
     *
     * @param pointer where in each page the elements are
     */
    void each(Request first, String pointer, Visitor visitor) throws IOException {
        Set<URI> seen = new HashSet<>();
        Request request = first.query("per_page", 100);
        while (true) {
            Response page = http.send(request).successful();
            JsonNode elements = page.json().at(pointer);
            if (!elements.isArray()) {
                throw new IOException(page + ", but not with a list");
            }
            for (JsonNode element : elements) {
                if (!visitor.visit(element)) {
                    return;
                }
            }
            Optional<URI> next = page.nextLink();
            if (next.isEmpty()) {
                return;
            }
            if (!seen.add(next.get())) {
                throw new IOException(page + " with a page that it had already given");
            }
            request = at(next.get());
        }
    }
}
