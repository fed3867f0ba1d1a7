package dev.freshet.milvus;

import dev.freshet.schemas.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Where Milvus is.
 *
 * @param token an API key, or {@code user:password}
 * @param prefix the installation's topic prefix, which its collections are named after
 */
public record MilvusSettings(
        String uri, @Nullable String token, @Nullable String database, String prefix) {
    public MilvusSettings {
        if (!isAddress(uri)) {
            // The value is not quoted, since it may hold a password.
            throw new InvalidInputException(
                    "Milvus's 'uri' must be like http://host:19530 or https://host:443, with credentials given as the token instead");
        }
    }

    private static boolean isAddress(String uri) {
        try {
            URI parsed = new URI(uri);
            return (uri.startsWith("http://") || uri.startsWith("https://"))
                    && parsed.getHost() != null
                    && parsed.getPort() <= 65_535
                    && parsed.getUserInfo() == null
                    && parsed.getQuery() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    @Override
    public String toString() {
        return "MilvusSettings[uri=%s, token=%s, database=%s, prefix=%s]"
                .formatted(uri, token == null ? null : "(hidden)", database, prefix);
    }
}
