package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Talks to a Freshet as any program would, over HTTP. */
public record Client(URI url, String token) {
    public static final JsonMapper JSON = new JsonMapper();

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Reply(int status, String contentType, String body) {
        JsonNode json() {
            return JSON.readTree(body);
        }

        public JsonNode expect(int expected) {
            assertThat(status).as(body).isEqualTo(expected);
            return json();
        }
    }

    public static ConditionFactory eventually() {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .atMost(Duration.ofMinutes(2));
    }

    public Reply send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path))
                .timeout(Duration.ofMinutes(3))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Authorization", "Bearer " + token);
        try {
            HttpResponse<String> response = HTTP.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofString());
            return new Reply(
                    response.statusCode(),
                    response.headers().firstValue("Content-Type").orElse(""),
                    response.body());
        } catch (IOException e) {
            return new Reply(0, "", e.toString());
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public Reply get(String path) {
        return send("GET", path, "");
    }

    public Reply post(String path, Object body) {
        return send("POST", path, JSON.writeValueAsString(body), "Content-Type", "application/json");
    }

    /** @param more further fields' names and values, in turn */
    static Map<String, Object> document(String id, String text, Object... more) {
        Map<String, Object> document = new HashMap<>(Map.of("id", id, "text", text));
        for (int i = 0; i < more.length; i += 2) {
            document.put((String) more[i], more[i + 1]);
        }
        return document;
    }

    public void push(String id, String text, Object... more) {
        post("/v1/documents", document(id, text, more)).expect(202);
    }

    Reply pushAll(String query, Stream<Map<String, Object>> documents) {
        String lines = documents.map(JSON::writeValueAsString).collect(Collectors.joining("\n"));
        return send("POST", "/v1/documents" + query, lines, "Content-Type", "application/x-ndjson");
    }

    public void delete(String id) {
        send("DELETE", "/v1/documents?id=" + id, "").expect(202);
    }

    public Client as(String user, String... groups) {
        return new Client(
                url,
                post("/v1/tokens", Map.of("user", user, "groups", groups))
                        .expect(200)
                        .path("token")
                        .asString());
    }

    /** The ids of the documents found, best first. */
    List<String> find(String query, String mode) {
        return idsIn(post("/v1/search", Map.of("query", query, "mode", mode, "limit", 200)));
    }

    public List<String> find(String words) {
        return find(words, "keyword");
    }

    public static List<String> idsIn(Reply search) {
        return search.expect(200)
                .path("results")
                .valueStream()
                .map(result -> result.path("id").asString())
                .distinct()
                .toList();
    }

    JsonNode ask(String question) {
        return post("/v1/ask", Map.of("question", question)).expect(200);
    }

    record Event(String name, JsonNode data) {}

    List<Event> stream(String question) {
        String body = send(
                        "POST",
                        "/v1/ask",
                        JSON.writeValueAsString(Map.of("question", question)),
                        "Accept",
                        "text/event-stream")
                .body();
        return Pattern.compile("event: (\\w+)\ndata: (.*)\n\n")
                .matcher(body)
                .results()
                .map(event -> new Event(event.group(1), JSON.readTree(event.group(2))))
                .toList();
    }

    public JsonNode rpc(String method, Map<String, ?> parameters) {
        String message =
                JSON.writeValueAsString(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters));
        return send(
                        "POST",
                        "/mcp",
                        message,
                        "Content-Type",
                        "application/json",
                        "Accept",
                        "application/json, text/event-stream")
                .expect(200)
                .required("result");
    }

    JsonNode callTool(String name, Map<String, ?> arguments) {
        return rpc("tools/call", Map.of("name", name, "arguments", arguments));
    }

    public JsonNode status() {
        return get("/v1/status").expect(200);
    }

    boolean isReady() {
        return get("/actuator/health/readiness").status() == 200;
    }

    public JsonNode awaitIdle() {
        AtomicReference<Reply> status = new AtomicReference<>();
        eventually().untilAsserted(() -> {
            status.set(get("/v1/status"));
            assertThat(status.get().expect(200).path("idle").asBoolean())
                    .as(status.get().body())
                    .isTrue();
        });
        return status.get().json();
    }

    JsonNode audit() {
        return post("/v1/audit", Map.of()).expect(200);
    }

    public void assertAuditIsClean() {
        JsonNode report = audit();
        assertThat(report.path("clean").asBoolean()).as(report.toString()).isTrue();
    }
}
