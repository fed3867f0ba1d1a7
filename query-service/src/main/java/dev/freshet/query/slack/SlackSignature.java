package dev.freshet.query.slack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.schemas.Hashes;
import java.security.MessageDigest;
import java.time.Instant;

/** Checks that a request is Slack's, and recent. */
final class SlackSignature {
    private static final long TOLERANCE_SECONDS = 300;

    private SlackSignature() {}

    static boolean isValid(Secret secret, String timestamp, byte[] body, String signature, Instant now) {
        if (!timestamp.matches("\\d{1,12}")
                || Math.abs(now.getEpochSecond() - Long.parseLong(timestamp)) > TOLERANCE_SECONDS) {
            return false;
        }
        String expected = "v0=" + Hashes.hmacSha256(secret.value(), ("v0:" + timestamp + ":").getBytes(UTF_8), body);
        return MessageDigest.isEqual(expected.getBytes(UTF_8), signature.getBytes(UTF_8));
    }
}
