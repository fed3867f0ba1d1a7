package dev.freshet.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import tools.jackson.databind.JsonNode;

/** Slack on loopback: it sends signed requests, and keeps what the bot posts. A user's id is the start of their address. */
final class FakeSlack implements AutoCloseable {
    private static final String SIGNING_SECRET = "signing-secret";
    private static final String BOT_TOKEN = "bot-token";

    record Post(String method, JsonNode body) {}

    final Map<String, Map<String, Object>> traits = new ConcurrentHashMap<>();

    private final LoopbackServer server = new LoopbackServer();
    private final BlockingQueue<Post> posts = new LinkedBlockingQueue<>();

    FakeSlack() {
        server.answer(this::handle);
    }

    Map<String, Object> settings() {
        return Map.of(
                "signing-secret",
                SIGNING_SECRET,
                "bot-token",
                BOT_TOKEN,
                "api-url",
                server.url("/api").toString());
    }

    Client.Reply command(Client freshet, String user, String text) {
        return send(
                freshet,
                "commands",
                "command=%2Fask&user_id=" + user + "&text=" + URLEncoder.encode(text, UTF_8) + "&response_url="
                        + URLEncoder.encode(server.url("/response").toString(), UTF_8),
                Instant.now());
    }

    Client.Reply event(Client freshet, String id, Map<String, String> event) {
        return send(
                freshet,
                "events",
                Client.JSON.writeValueAsString(Map.of("type", "event_callback", "event_id", id, "event", event)),
                Instant.now());
    }

    Client.Reply send(Client freshet, String route, String body, Instant at) {
        String timestamp = String.valueOf(at.getEpochSecond());
        return new Client(freshet.url(), "none")
                .send(
                        "POST",
                        "/slack/" + route,
                        body,
                        "Content-Type",
                        route.equals("events") ? "application/json" : "application/x-www-form-urlencoded",
                        "X-Slack-Request-Timestamp",
                        timestamp,
                        "X-Slack-Signature",
                        "v0=" + Hashes.hmacSha256(SIGNING_SECRET, ("v0:" + timestamp + ":" + body).getBytes(UTF_8)));
    }

    Post nextPost() {
        return Client.eventually().until(posts::poll, Objects::nonNull);
    }

    private void handle(HttpExchange exchange) throws IOException {
        String method = exchange.getRequestURI().getPath().replaceFirst(".*/", "");
        Map<String, Object> answer = new HashMap<>(Map.of("ok", true, "team_id", "T1"));
        if (!method.equals("response")
                && !("Bearer " + BOT_TOKEN).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            answer = Map.of("ok", false, "error", "invalid_auth");
        } else if (method.equals("users.info")) {
            String id = exchange.getRequestURI().getQuery().replace("user=", "");
            Map<String, Object> user =
                    new HashMap<>(Map.of("team_id", "T1", "profile", Map.of("email", id + "@example.com")));
            user.putAll(traits.getOrDefault(id, Map.of()));
            answer.put("user", user);
        } else if (!method.equals("auth.test")) {
            posts.add(new Post(method, Client.JSON.readTree(exchange.getRequestBody())));
        }
        LoopbackServer.reply(exchange, 200, Client.JSON.writeValueAsBytes(answer));
    }

    @Override
    public void close() {
        server.close();
    }
}
