package dev.freshet.connectors.drive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.api.client.http.HttpResponseException;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.ServiceAccountCredentials;
import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.remote.AccessTokens;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Gets tokens with a service account's key, from the endpoint that the key file names. It never falls back on other
 * credentials. The file is read for each token, so a key can be replaced without a restart.
 *
 * @param subject whom to act as, by domain-wide delegation
 */
record ServiceAccount(Path keyFile, Optional<String> subject, String scope) implements AccessTokens.Issuer {
    private static final Set<Integer> REFUSALS = Set.of(400, 401, 403);

    @Override
    public AccessTokens.Token issue() throws IOException {
        ServiceAccountCredentials.Builder key =
                readKey().toBuilder().setScopes(List.of("https://www.googleapis.com/auth/" + scope));
        subject.ifPresent(key::setServiceAccountUser);
        AccessToken token;
        try {
            token = key.build().refreshAccessToken();
        } catch (IOException | IllegalArgumentException quotesTheAnswer) {
            throw explain(quotesTheAnswer);
        }
        return new AccessTokens.Token(
                new Secret(token.getTokenValue(), null),
                Duration.between(
                        Instant.now(), requireNonNull(token.getExpirationTime()).toInstant()));
    }

    private ServiceAccountCredentials readKey() throws IOException {
        try (InputStream in = Files.newInputStream(keyFile)) {
            return ServiceAccountCredentials.fromStream(in);
        } catch (IOException | RuntimeException mayQuoteTheKey) {
            throw new IOException("The key-file " + keyFile + " is missing, or is not a service account's JSON key");
        }
    }

    private IOException explain(Exception failure) {
        if (failure.getCause() instanceof HttpResponseException answer && REFUSALS.contains(answer.getStatusCode())) {
            return new RefusedException("Google gives no token for the scope %s (%d %s). Check the key%s."
                    .formatted(
                            scope,
                            answer.getStatusCode(),
                            RestApi.errorCodeOf(
                                    String.valueOf(answer.getContent()).getBytes(UTF_8)),
                            subject.map(user -> ", and that the scope is delegated and " + user + " exists")
                                    .orElse("")));
        }
        return new IOException("The token endpoint that the key-file names cannot be reached, or gave no token");
    }
}
