package dev.freshet.connectors.atlassian;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.RefusedException;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Calls to one site. Atlassian serves a caller with a bad token as an anonymous one, so "not found" and "forbidden" are
 * believed only once the token has been seen to work. Thread-safe.
 */
public final class Site {
    private static final String EXPIRED =
            "The token is wrong or has expired, or is a scoped one without 'api-url': the site treats it as an anonymous caller";
    private static final Pattern MEDIA_HOST = Pattern.compile(".+\\.atlassian\\.(com|net)");
    private static final Duration DOWNLOAD_TIME = Duration.ofMinutes(5);

    private final SiteSettings settings;
    private final String selfPath;
    private final Http http;

    /** @param selfPath describes the caller */
    public Site(SiteSettings settings, String selfPath) {
        this.settings = settings;
        this.selfPath = selfPath;
        this.http =
                new Http(URI.create(settings.api()), settings.credentials(), Site::failIfAnonymous, HttpLimits.DEFAULT);
    }

    private static Optional<Duration> failIfAnonymous(Response response) throws SourceUnavailableException {
        String reason = response.header("X-Seraph-LoginReason").orElse("");
        if (reason.contains("AUTHENTICATED_FAILED") || reason.contains("AUTHENTICATION_DENIED")) {
            throw new SourceUnavailableException(EXPIRED);
        }
        return Optional.empty();
    }

    public SiteSettings settings() {
        return settings;
    }

    public Request get(String path) {
        return Request.get(URI.create(settings.api() + path));
    }

    /** Gives the name of the token's owner. */
    public String authenticate() throws IOException {
        Response response = send(get(selfPath));
        if (response.status() != 200 || !response.mediaType().contains("json")) {
            throw new SourceUnavailableException(response
                    + ", and named no account. Check the token, 'url' and 'edition'. A scoped token needs 'api-url'.");
        }
        JsonNode self = response.json();
        String name = text(self, "/displayName");
        if (name.isEmpty() || text(self, "/type").equals("anonymous")) {
            throw new SourceUnavailableException(EXPIRED);
        }
        return name;
    }

    /** @throws RefusedException if it is forbidden or not there */
    public JsonNode json(Request request) throws IOException {
        Response response = send(request);
        return found(response).orElseThrow(() -> new RefusedException(response.toString()));
    }

    /**
     * @return empty if it is not there, or hidden from the token as if it were not
     * @throws RefusedException if it is forbidden
     */
    public Optional<JsonNode> find(Request request) throws IOException {
        return found(send(request));
    }

    private Optional<JsonNode> found(Response response) throws IOException {
        if (response.status() == 200 && response.mediaType().contains("json")) {
            return Optional.of(response.json());
        }
        authenticate();
        return switch (response.status()) {
            case 404 -> Optional.empty();
            // A 401 or a 500 gets here only if the request expects it as a refusal.
            case 401, 403, 500 -> throw new RefusedException(response.toString());
            default -> Optional.of(response.successful().json());
        };
    }

    private Response send(Request request) throws IOException {
        request.header("Accept", "application/json");
        // The gateway answers 401 to a good token that lacks a scope.
        return http.send(settings.api().contains("/ex/") ? request.expect(401) : request);
    }

    byte[] download(Request request) throws IOException {
        Response response = http.send(request.maxBytes(Limits.FILE_BYTES)
                .timeout(DOWNLOAD_TIME)
                .allowElsewhere(url -> settings.cloud()
                        && MEDIA_HOST.matcher(Origin.of(url).host()).matches()));
        // A sign-in page comes as HTML with a 200.
        if (response.status() != 200 || response.mediaType().equals("text/html")) {
            authenticate();
        }
        return response.successful().body();
    }
}
