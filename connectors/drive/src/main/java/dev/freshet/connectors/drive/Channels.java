package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.feed.Callback;
import dev.freshet.connectors.feed.PushService;
import dev.freshet.connectors.http.Request;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/** Watch channels on change logs. A channel cannot be extended, so a new one is opened before the old one is stopped. */
record Channels(GoogleApi google) implements PushService {
    private static final Logger log = LoggerFactory.getLogger(Channels.class);

    /** Google allows a week. A day keeps short the life of a channel that is never stopped. */
    private static final Duration LIFETIME = Duration.ofDays(1);

    @Override
    public Lease open(String drive, Callback callback) throws IOException {
        String id = UUID.randomUUID().toString();
        long asked = Instant.now().plus(LIFETIME).toEpochMilli();
        Map<String, String> channel = Map.of(
                "id", id,
                "type", "web_hook",
                "address", callback.url().toString(),
                "token", callback.token().value(),
                "expiration", String.valueOf(asked));
        JsonNode opened =
                google.drive.json(Drive.within(drive, Request.postJson(google.drive.url("/changes/watch"), channel))
                        .query("pageToken", Drive.positionOf(drive, google)));
        return new Lease(
                id,
                text(opened, "/resourceId"),
                Instant.ofEpochMilli(opened.path("expiration").asLong(asked)));
    }

    @Override
    public Lease renew(String drive, Lease lease, Callback callback) throws IOException {
        Lease next = open(drive, callback);
        try {
            close(lease);
        } catch (IOException e) {
            log.info("A replaced channel is left to lapse at {}: {}", lease.expires(), e.getMessage());
        }
        return next;
    }

    @Override
    public void close(Lease lease) throws IOException {
        google.drive.undo(Request.postJson(
                google.drive.url("/channels/stop"), Map.of("id", lease.id(), "resourceId", lease.resource())));
    }
}
