package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.feed.Callback;
import dev.freshet.connectors.feed.PushService;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Graph's subscriptions to libraries. */
record GraphSubscriptions(Tenant tenant) implements PushService {
    private static final String PATH = "/subscriptions";
    private static final String EXPIRY = "expirationDateTime";

    /** Graph allows 29 days. Three keep short the life of a subscription that is never ended. */
    private static final Duration LIFETIME = Duration.ofDays(3);

    @Override
    public Lease open(String library, Callback callback) throws IOException {
        String resource = "/drives/" + library + "/root";
        Response response = subscribe(resource, callback);
        if (response.status() == 409) {
            endForgotten(resource, callback);
            response = subscribe(resource, callback);
        }
        return leaseOf(RestApi.accepted(response).json());
    }

    private Response subscribe(String resource, Callback callback) throws IOException {
        Map<String, String> subscription = Map.of(
                "changeType",
                "updated",
                "resource",
                resource,
                "notificationUrl",
                callback.url().toString(),
                "clientState",
                callback.token().value(),
                EXPIRY,
                nextExpiry());
        return tenant.graph.send(
                Request.postJson(tenant.graph.url(PATH), subscription).header("Prefer", "includesecuritywebhooks"));
    }

    /** One with another address belongs to another installation. */
    private void endForgotten(String resource, Callback callback) throws IOException {
        for (JsonNode other : tenant.all(tenant.graph.get(PATH))) {
            if (text(other, "/resource").equals(resource)
                    && text(other, "/notificationUrl").equals(callback.url().toString())) {
                close(leaseOf(other));
            }
        }
    }

    @Override
    public Lease renew(String library, Lease lease, Callback callback) throws IOException {
        Optional<JsonNode> renewed = tenant.graph.find(Request.patchJson(urlOf(lease), Map.of(EXPIRY, nextExpiry())));
        return renewed.isPresent() ? leaseOf(renewed.get()) : open(library, callback);
    }

    @Override
    public void close(Lease lease) throws IOException {
        tenant.graph.undo(Request.delete(urlOf(lease)));
    }

    private URI urlOf(Lease lease) {
        return tenant.graph.url(PATH + "/" + Request.encode(lease.id()));
    }

    private static String nextExpiry() {
        return Instant.now().plus(LIFETIME).truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private static Lease leaseOf(JsonNode subscription) throws IOException {
        Instant expires = time(subscription, "/" + EXPIRY);
        if (expires == null || text(subscription, "/id").isEmpty()) {
            throw new IOException("Graph gave a subscription without an id or an end");
        }
        return new Lease(text(subscription, "/id"), text(subscription, "/resource"), expires);
    }
}
