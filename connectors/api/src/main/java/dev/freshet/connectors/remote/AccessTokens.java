package dev.freshet.connectors.remote;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Credentials;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Short-lived OAuth tokens, each replaced shortly before it expires or when a service refuses it. Thread-safe. */
public final class AccessTokens implements Credentials {
    public record Token(Secret value, Duration lifetime) {}

    public interface Issuer {
        /** @throws RefusedException if the issuer has answered, and will give none */
        Token issue() throws IOException;
    }

    private final Issuer issuer;
    private final boolean essential;
    private @Nullable Secret token;
    private long renewAt;

    private AccessTokens(Issuer issuer, boolean essential) {
        this.issuer = issuer;
        this.essential = essential;
    }

    /** For the service that holds the documents. Without a token the source is unavailable, and nothing changes. */
    public static Credentials essential(Issuer issuer) {
        return new AccessTokens(issuer, true);
    }

    /** For a service that only tells who may read. A refused token is a missing right, and so lets nobody in. */
    public static Credentials auxiliary(Issuer issuer) {
        return new AccessTokens(issuer, false);
    }

    @Override
    public synchronized Map<String, String> headers() throws IOException {
        if (token == null || System.nanoTime() - renewAt >= 0) {
            long asked = System.nanoTime();
            Token issued = issue();
            token = issued.value();
            renewAt = asked + issued.lifetime().toNanos() / 10 * 9;
        }
        return Credentials.bearer(token).headers();
    }

    private Token issue() throws IOException {
        try {
            return issuer.issue();
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            if (e instanceof RefusedException && !essential) {
                throw e;
            }
            throw new SourceUnavailableException(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public synchronized boolean renew() {
        token = null;
        return true;
    }
}
