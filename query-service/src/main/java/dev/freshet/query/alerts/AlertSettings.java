package dev.freshet.query.alerts;

import dev.freshet.backbone.config.Section;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/**
 * Where alerts and the digest go, and how often.
 *
 * @param webhook such addresses often hold a secret, so it is never logged
 */
public record AlertSettings(Optional<URI> webhook, Duration checkEvery, Duration digestEvery) {
    public static AlertSettings read(Section alerts) {
        Duration shortest = Duration.ofMillis(200);
        return new AlertSettings(
                alerts.url("webhook"),
                alerts.duration("check-every", shortest).orElse(Duration.ofMinutes(1)),
                alerts.duration("digest-every", shortest).orElse(Duration.ofDays(7)));
    }
}
