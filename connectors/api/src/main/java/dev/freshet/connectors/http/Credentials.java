package dev.freshet.connectors.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.Secret;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;

/** What proves who is calling. It is asked before each request to the configured origin, from any thread. */
public interface Credentials {
    Credentials NONE = Map::of;

    Map<String, String> headers() throws IOException;

    /** Hears of a 401. Gives true if {@link #headers} will now differ, and the call is then made once more. */
    default boolean renew() throws IOException {
        return false;
    }

    static Credentials bearer(Secret token) {
        return () -> Map.of("Authorization", "Bearer " + token.value().strip());
    }

    static Credentials basic(String user, Secret password) {
        byte[] pair = (user + ":" + password.value().strip()).getBytes(UTF_8);
        return () -> Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
}
