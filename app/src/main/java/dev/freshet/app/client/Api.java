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
final class Api {
    static final JsonMapper JSON = new JsonMapper();

    private final HttpClient http = HttpClient.newBuilder()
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
    JsonNode get(String route, String... parameters) {
        return send("GET", route, HttpRequest.BodyPublishers.noBody(), parameters);
    }

    JsonNode post(String route, Map<String, ?> body) {
        return send("POST", route, HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
    }

    JsonNode delete(String route) {
        return send("DELETE", route, HttpRequest.BodyPublishers.noBody());
    }

    static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private JsonNode send(String method, String route, HttpRequest.BodyPublisher body, String... parameters) {
        StringBuilder target = new StringBuilder(
                url.toString().replaceFirst("/+$", "") + "/v1/" + route + "?workspace=" + escape(workspace));
        for (int i = 0; i < parameters.length; i += 2) {
            target.append('&').append(parameters[i]).append('=').append(escape(parameters[i + 1]));
        }
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(target.toString()))
                    .method(method, body)
                    .header("Authorization", "Bearer " + token)
                    .header("Content-Type", "application/json")
                    .build();
            return read(http.send(request, HttpResponse.BodyHandlers.ofString()));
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
