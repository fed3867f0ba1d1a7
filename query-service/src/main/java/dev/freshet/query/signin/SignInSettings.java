package dev.freshet.query.signin;

import dev.freshet.backbone.config.Section;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/**
 * How people sign in, and how much they may ask.
 *
 * @param publicUrl where browsers reach Freshet, if that is not where it listens
 */
public record SignInSettings(
        Optional<URI> publicUrl, Duration sessionLength, int requestsPerMinute, Optional<OpenIdSettings> openId) {
    public static SignInSettings read(Section root) {
        Section signIn = root.section("sign-in");
        return new SignInSettings(
                root.section("server").url("public-url"),
                signIn.duration("session-length", Duration.ofSeconds(1)).orElse(Duration.ofHours(12)),
                root.section("rate-limit").integer("per-minute", 1, 10_000_000).orElse(1200),
                OpenIdSettings.read(signIn.section("oidc")));
    }
}
