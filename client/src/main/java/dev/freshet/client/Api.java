package dev.freshet.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Threads;
import dev.freshet.schemas.Batches;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A running Freshet's HTTP API. Every failure is a {@link CommandFailure}. */
public final class Api {
    private static final JsonMapper JSON = new JsonMapper();
    private static final String JSON_TYPE = "application/json";
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(5))
            .build();
    private final URI url;
    private final String token;
    private final String workspace;

    public Api(URI url, String token, String workspace) {
        this.url = url;
        this.token = token;
        this.workspace = workspace;
    }

    /** @param parameters names and values in turn */
    public JsonNode get(String route, String... parameters) {
        return send("GET", route, JSON_TYPE, new byte[0], parameters);
    }

    public JsonNode post(String route, Map<String, ?> body) {
        return send("POST", route, JSON_TYPE, JSON.writeValueAsBytes(body));
    }

    public JsonNode upload(String route, String contentType, String body, String... parameters) {
        return send("POST", route, contentType, body.getBytes(UTF_8), parameters);
    }

    /** Sends documents in bulk, in requests of a bounded size. */
    public void pushAll(List<?> documents) {
        for (List<?> batch : Batches.of(documents, 10_000)) {
            upload(
                    "documents",
                    "application/x-ndjson",
                    batch.stream().map(JSON::writeValueAsString).collect(Collectors.joining("\n")));
        }
    }

    /** Passes on each server-sent event but the last, whose data it gives. */
    public JsonNode stream(String route, Map<String, ?> body, BiConsumer<String, JsonNode> events) {
        HttpResponse<Stream<String>> response = exchange(
                "POST",
                target(route),
                JSON.writeValueAsBytes(body),
                HttpResponse.BodyHandlers.ofLines(),
                "Accept",
                "text/event-stream");
        try (Stream<String> lines = response.body()) {
            if (response.statusCode() != 200) {
                return read(response.statusCode(), lines.collect(Collectors.joining()));
            }
            String event = "";
            for (Iterator<String> next = lines.iterator(); next.hasNext(); ) {
                String[] field = next.next().split(": ", 2);
                if (field[0].equals("event")) {
                    event = field[1];
                } else if (field[0].equals("data") && event.equals("done")) {
                    return read(200, field[1]);
                } else if (field[0].equals("data")) {
                    events.accept(event, read(200, field[1]));
                }
            }
        } catch (UncheckedIOException e) {
            throw new CommandFailure("The connection to " + url + " broke before the answer was complete");
        }
        throw new CommandFailure(url + " stopped before the answer was complete");
    }

    public boolean isReady() {
        try {
            return exchange(
                                    "GET",
                                    "/actuator/health/readiness",
                                    new byte[0],
                                    HttpResponse.BodyHandlers.discarding(),
                                    "Accept",
                                    JSON_TYPE)
                            .statusCode()
                    == 200;
        } catch (CommandFailure notListeningYet) {
            return false;
        }
    }

    public boolean isIdle() {
        return get("status").path("idle").asBoolean();
    }

    public void awaitIdle() {
        Backoff pauses = new Backoff(Duration.ofMillis(50), Duration.ofSeconds(2));
        for (JsonNode status = get("status"); !status.path("idle").asBoolean(); status = get("status")) {
            if (status.path("rebuild").hasNonNull("hold")) {
                throw new CommandFailure(status.at("/notices/0").asString("A rebuild is being held back"));
            }
            // Each look costs the instance some twenty requests to Kafka.
            Threads.pause(pauses.next());
        }
    }

    public JsonNode servingGeneration() {
        JsonNode catalog = get("rebuild");
        return catalog.path("generations")
                .valueStream()
                .filter(generation -> generation.path("id").equals(catalog.path("serving")))
                .findAny()
                .orElseThrow();
    }

    public URI address(String path) {
        return URI.create(url.toString().replaceFirst("/+$", "") + path);
    }

    public HttpRequest.Builder authorize(HttpRequest.Builder request) {
        return request.header("Authorization", "Bearer " + token);
    }

    /** The same instance, in another workspace. */
    public Api in(String other) {
        return new Api(url, token, other);
    }

    /** The same instance and workspace, with a new token for a person. */
    public Api asNew(String user, List<String> groups) {
        return new Api(
                url,
                post("tokens", Map.of("user", user, "groups", groups))
                        .path("token")
                        .asString(),
                workspace);
    }

    /** The sum of a Prometheus metric over its labels. */
    public double metric(String name) {
        return exchange(
                        "GET",
                        "/actuator/prometheus",
                        new byte[0],
                        HttpResponse.BodyHandlers.ofString(),
                        "Accept",
                        "text/plain")
                .body()
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    public JsonNode delete(String route, String... parameters) {
        return send("DELETE", route, JSON_TYPE, new byte[0], parameters);
    }

    public static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private JsonNode send(String method, String route, String contentType, byte[] body, String... parameters) {
        HttpResponse<String> response = exchange(
                method,
                target(route, parameters),
                body,
                HttpResponse.BodyHandlers.ofString(),
                "Content-Type",
                contentType);
        return read(response.statusCode(), response.body());
    }

    private String target(String route, String... parameters) {
        StringBuilder target = new StringBuilder("/v1/" + route + "?workspace=" + escape(workspace));
        for (int i = 0; i < parameters.length; i += 2) {
            target.append('&').append(parameters[i]).append('=').append(escape(parameters[i + 1]));
        }
        return target.toString();
    }

    private <T> HttpResponse<T> exchange(
            String method, String path, byte[] body, HttpResponse.BodyHandler<T> handler, String... headers) {
        try {
            HttpRequest request = authorize(HttpRequest.newBuilder(address(path)))
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                    .headers(headers)
                    .build();
            return HTTP.send(request, handler);
        } catch (IllegalArgumentException e) {
            throw new CommandFailure("--url must be an http:// or https:// address, and the token plain text");
        } catch (IOException e) {
            throw new CommandFailure("Cannot reach Freshet at " + url + ". Is it running? Start it with: freshet up");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandFailure("Interrupted");
        }
    }

    private JsonNode read(int status, String text) {
        JsonNode body;
        try {
            body = text.isEmpty() ? JSON.createObjectNode() : JSON.readTree(text);
        } catch (JacksonException e) {
            throw new CommandFailure(url + " answered " + status + ", but not as Freshet does");
        }
        if (status >= 300) {
            throw new CommandFailure(body.path("detail").asString(url + " answered " + status));
        }
        return body;
    }
}
