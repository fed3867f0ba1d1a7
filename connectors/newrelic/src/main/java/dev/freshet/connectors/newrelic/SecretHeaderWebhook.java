package dev.freshet.connectors.newrelic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.Webhook;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.function.Function;

/** A workflow cannot sign, so it sends the secret itself. Its body is its author's to design, and is not read. */
record SecretHeaderWebhook(Secret secret) implements Webhook {
    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        return headers.apply("X-Webhook-Secret")
                .filter(sent -> !sent.isBlank())
                .filter(sent -> MessageDigest.isEqual(
                        sent.strip().getBytes(UTF_8), secret.value().strip().getBytes(UTF_8)))
                .isPresent();
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        return News.scan(false);
    }
}
