package dev.freshet.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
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

    Api(URI url, String token, String workspace) {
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

    /** The same instance, in another workspace. */
    public Api in(String other) {
        return new Api(url, token, other);
    }

    public Api as(String otherToken) {
        return new Api(url, otherToken, workspace);
    }

    /** The sum of a Prometheus metric over its labels. */
    public double metric(String name) {
        return exchange("GET", "/actuator/prometheus", JSON_TYPE, new byte[0])
                .body()
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    public JsonNode delete(String route, String... parameters) {
        return send("DELETE", route, JSON_TYPE, new byte[0], parameters);
    }

    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private JsonNode send(String method, String route, String contentType, byte[] body, String... parameters) {
        StringBuilder target = new StringBuilder("/v1/" + route + "?workspace=" + escape(workspace));
        for (int i = 0; i < parameters.length; i += 2) {
            target.append('&').append(parameters[i]).append('=').append(escape(parameters[i + 1]));
        }
        return read(exchange(method, target.toString(), contentType, body));
    }

    private HttpResponse<String> exchange(String method, String path, String contentType, byte[] body) {
        try {
            HttpRequest request = HttpRequest.newBuilder(
                            URI.create(url.toString().replaceFirst("/+$", "") + path))
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                    .header("Authorization", "Bearer " + token)
                    .header("Content-Type", contentType)
                    .build();
            return HTTP.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IllegalArgumentException e) {
            throw new CommandFailure("--url must be an http:// or https:// address, and the token plain text");
        } catch (IOException e) {
            throw new CommandFailure("Cannot reach Freshet at " + url + ". Is it running? Start it with: freshet up");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandFailure("Interrupted");
        }
    }

    private JsonNode read(HttpResponse<String> response) {
        JsonNode body;
        try {
            body = response.body().isEmpty() ? JSON.createObjectNode() : JSON.readTree(response.body());
        } catch (JacksonException e) {
            throw new CommandFailure(url + " answered " + response.statusCode() + ", but not as Freshet does");
        }
        if (response.statusCode() >= 300) {
            throw new CommandFailure(body.path("detail").asString(url + " answered " + response.statusCode()));
        }
        return body;
    }
}
