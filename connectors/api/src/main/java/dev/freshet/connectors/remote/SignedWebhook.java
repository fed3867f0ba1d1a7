package dev.freshet.connectors.remote;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Webhook;
import dev.freshet.schemas.InvalidInputException;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * A webhook with JSON in its body and that body's HMAC in a header.
 *
 * @param reader says what an event may have changed
 */
public record SignedWebhook(Secret secret, String header, Function<JsonNode, Webhook.News> reader) implements Webhook {
    public static Optional<Webhook> configured(
            Section settings, String header, Function<JsonNode, Webhook.News> reader) {
        return settings.secret("webhook-secret").map(secret -> new SignedWebhook(secret, header, reader));
    }

    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        return Signatures.isSha256Of(body, secret, headers.apply(header));
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        try {
            return reader.apply(Json.MAPPER.readTree(body));
        } catch (JacksonException quotesTheBody) {
            throw new InvalidInputException("The webhook's body is not JSON");
        }
    }
}
