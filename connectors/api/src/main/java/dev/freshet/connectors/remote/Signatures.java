package dev.freshet.connectors.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.schemas.Hashes;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;

/** Checks the signatures of webhooks. */
public final class Signatures {

    private Signatures() {}

    /** Whether a header reads {@code sha256=} and the body's HMAC in hexadecimal. It takes the same time either way. */
    public static boolean isSha256Of(byte[] body, Secret secret, Optional<String> header) {

        byte[] expected = ("sha256=" + Hashes.hmacSha256(secret.value(), body)).getBytes(UTF_8);
        return MessageDigest.isEqual(
                expected, header.orElse("").strip().toLowerCase(Locale.ROOT).getBytes(UTF_8));
    }
}
