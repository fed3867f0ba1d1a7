package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.AccessTokens;
import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** The APIs that the source calls. Thread-safe. */
final class GoogleApi {
    private static final Set<String> TOO_QUICK = Set.of("userRateLimitExceeded", "rateLimitExceeded", "quotaExceeded");

    /** These come with a 403 too, and say nothing of the file that was asked for. */
    private static final Set<String> SHUT_OUT =
            Set.of("dailyLimitExceeded", "accessNotConfigured", "insufficientPermissions", "domainPolicy");

    final RestApi drive;
    final RestApi docs;

    /** The permissions of shared drives, kept until a log or a listing says otherwise. */
    final GrantCache<List<JsonNode>> driveMembers = new GrantCache<>();

    final RestApi groups;

    /** Apart from the groups, because most installations never need its scope. */
    final RestApi users;

    GoogleApi(DriveSettings settings) {
        Credentials files =
                AccessTokens.essential(new ServiceAccount(settings.keyFile(), settings.user(), "drive.readonly"));
        drive = new RestApi(base(settings, "www", "/drive/v3"), files, GoogleApi::pauseOrFail);
        docs = new RestApi(base(settings, "docs", "/v1"), files, GoogleApi::pauseFor);
        groups = directory(settings, "admin.directory.group.readonly");
        users = directory(settings, "admin.directory.user.readonly");
    }

    private static RestApi directory(DriveSettings settings, String scope) {
        Credentials tokens = AccessTokens.auxiliary(new ServiceAccount(settings.keyFile(), settings.admin(), scope));
        return new RestApi(base(settings, "admin", "/admin/directory/v1"), tokens, GoogleApi::pauseFor);
    }

    private static String base(DriveSettings settings, String host, String path) {
        return settings.api().orElse("https://" + host + ".googleapis.com") + path;
    }

    private static Optional<Duration> pauseFor(Response response) {
        boolean throttled = response.status() == 403
                && TOO_QUICK.contains(RestApi.errorCodeOf(response))
                && response.header("Retry-After").isEmpty();
        return throttled ? Optional.of(Duration.ZERO) : Optional.empty();
    }

    private static Optional<Duration> pauseOrFail(Response response) throws SourceUnavailableException {
        if (response.status() == 403 && SHUT_OUT.contains(RestApi.errorCodeOf(response))) {
            throw new SourceUnavailableException(RestApi.describe(response)
                    + ". Check that the Drive API is enabled and allowed, and has quota left.");
        }
        return pauseFor(response);
    }

    Request file(String id, String part) {
        return drive.get("/files/" + Request.encode(id) + part).query("supportsAllDrives", true);
    }

    static Request page(Request request, String cursor) {
        return cursor.isEmpty() ? request : request.query("pageToken", cursor);
    }

    /** All the entries of a paged list. Google leaves out a list that is empty. */
    static List<JsonNode> all(RestApi api, Supplier<Request> request, String list) throws IOException {
        List<JsonNode> entries = new ArrayList<>();
        Paging.follow(cursor -> {
            JsonNode page = api.json(page(request.get(), cursor));
            page.path(list).forEach(entries::add);
            return text(page, "/nextPageToken");
        });
        return entries;
    }
}
