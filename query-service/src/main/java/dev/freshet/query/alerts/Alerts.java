package dev.freshet.query.alerts;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Threads;
import dev.freshet.query.outbound.OutboundHttp;
import dev.freshet.query.outbound.SlackMarkup;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts to the webhook, as JSON whose {@code text} a Slack or Mattermost channel can show. Thread-safe. */
public final class Alerts {
    private static final Logger log = LoggerFactory.getLogger(Alerts.class);
    private static final int ATTEMPTS = 3;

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
        Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(10));
        for (int attempt = 1; ; attempt++) {
            try {
                OutboundHttp.postJson(address, Map.of(), body);
                return;
            } catch (IOException e) {
                if (attempt == ATTEMPTS) {
                    log.warn("The alert webhook failed {} times: {}", attempt, e.getMessage());
                    return;
                }
                Threads.pause(backoff.next());
            }
        }
    }
}
