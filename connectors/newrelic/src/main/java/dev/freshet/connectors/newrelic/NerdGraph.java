package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.texts;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Sends queries to the one endpoint. An answer with any error fails whole, so a part is never taken for all. */
final class NerdGraph {
    private static final Set<String> PASSING =
            Set.of("TIMEOUT", "SERVER_ERROR", "INTERNAL_SERVER_ERROR", "TOO_MANY_REQUESTS");
    private static final Pattern ERROR_CLASS = Pattern.compile("[A-Z_]{1,60}");

    private final URI endpoint;
    private final Http http;

    NerdGraph(URI endpoint, Secret apiKey) {
        this.endpoint = endpoint;
        this.http = new Http(
                endpoint, () -> Map.of("Api-Key", apiKey.value().strip()), NerdGraph::pauseFor, HttpLimits.DEFAULT);
    }

    /** What the answer has under {@code actor}. Thread-safe. */
    JsonNode ask(String query, Map<String, ?> variables) throws IOException {
        Response response = http.send(Request.postJson(endpoint, Map.of("query", query, "variables", variables))
                .header("nerd-graph-unsafe-experimental-opt-in", "AiIssues")
                .withoutRedirects());
        if (response.status() == 403) {
            throw new SourceUnavailableException(response + ": 'api-key' must be a user key of this region");
        }
        JsonNode answer = response.successful().json();
        if (!answer.path("errors").isEmpty()) {
            // An error's message may quote the query.
            throw new IOException(response + " with errors " + errorClassesOf(answer));
        }
        return answer.at("/data/actor");
    }

    private static Optional<Duration> pauseFor(Response response) throws IOException {
        boolean passing = response.status() == 200
                && errorClassesOf(response.json()).stream().anyMatch(PASSING::contains);
        return passing ? Optional.of(Duration.ZERO) : Optional.empty();
    }

    private static List<String> errorClassesOf(JsonNode answer) {
        return texts(answer.path("errors"), "/extensions/errorClass").stream()
                .filter(ERROR_CLASS.asMatchPredicate())
                .distinct()
                .toList();
    }
}
