package dev.freshet.query.alerts;

import dev.freshet.query.outbound.OutboundHttp;
import dev.freshet.query.outbound.SlackMarkup;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.retry.RetryException;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;

/** Posts to the webhook, as JSON whose {@code text} a Slack or Mattermost channel can show. Thread-safe. */
public final class Alerts {
    private static final Logger log = LoggerFactory.getLogger(Alerts.class);
    private static final RetryTemplate RETRIES = new RetryTemplate(RetryPolicy.withMaxRetries(2));

    private final Optional<URI> webhook;

    public Alerts(AlertSettings settings) {
        this.webhook = settings.webhook();
    }

    /** Also logs it, since there may be no webhook. */
    public void raise(String kind, String text, Object details) {
        log.warn("Alert: {}", text);
        send(kind, text, details);
    }

    void send(String kind, String text, Object details) {
        webhook.ifPresent(
                address -> post(address, Map.of("kind", kind, "text", SlackMarkup.escape(text), "details", details)));
    }

    private static void post(URI address, Map<String, ?> body) {
        try {
            RETRIES.execute(() -> OutboundHttp.postJson(address, Map.of(), body));
        } catch (RetryException e) {
            log.warn("The alert webhook failed: {}", e.getCause().getMessage());
        }
    }
}
