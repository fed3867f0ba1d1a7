package dev.freshet.connectors.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.http.Origin;
import dev.freshet.schemas.Hashes;
import java.net.URI;
import java.net.URL;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;

/**
 * Where a service is to push word of changes. It signs nothing, and only sends back a token that it was given.
 *
 * @param token derived from {@code webhook-secret}, so that it has a length and an alphabet that any service takes
 */
public record Callback(URI url, Secret token) {
    private static final String URL = "webhook-url";
    private static final String SECRET = "webhook-secret";

    public static Optional<Callback> read(Section settings) {
        Optional<URI> url = settings.url(URL);
        Optional<Secret> secret = settings.secret(SECRET);
        if (url.isPresent() != secret.isPresent()) {
            throw settings.invalid(
                    url.isPresent() ? SECRET : URL, "is required with " + (url.isPresent() ? URL : SECRET));
        }
        if (url.isPresent() && !Origin.of(url.get()).isSecure()) {
            throw settings.invalid(URL, "must be an https:// address, since the service sends to no other");
        }
        return url.map(address -> new Callback(
                address,
                new Secret(
                        Hashes.ofParts(List.of("callback", secret.orElseThrow().value())), null)));
    }

    /** It takes the same time either way. */
    public boolean isToken(String sent) {
        return MessageDigest.isEqual(token.value().getBytes(UTF_8), sent.getBytes(UTF_8));
    }

    /** Changes with either setting, and gives away neither. */
    String stamp() {
        return Hashes.ofParts(List.of(url.toString(), token.value()));
    }
}
