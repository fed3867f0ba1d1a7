package dev.freshet.connectors.remote;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.http.Throttling;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Calls to a JSON API whose statuses can be believed, because it answers a bad token with 401. Thread-safe. */
public final class RestApi {
    /** A 401 gets this far only if the request expects it as a refusal. */
    private static final Set<Integer> REFUSALS = Set.of(401, 403, 404, 410, 423);

    private static final List<String> ERROR_CODES =
            List.of("/error/errors/0/reason", "/error/status", "/error/code", "/error", "/code");
    private static final Pattern CODE = Pattern.compile("[A-Za-z][\\w.]{0,79}");
    private static final Duration DOWNLOAD_TIME = Duration.ofMinutes(5);

    private final String base;
    private final Http http;

    public RestApi(String base, Credentials credentials, Throttling throttling) {
        this.base = base;
        this.http = new Http(URI.create(base), credentials, throttling, HttpLimits.DEFAULT);
    }

    /** An address from the settings, in a form that paths can be added to. */
    public static String baseOf(URI url) {
        return url.toString().replaceFirst("/+$", "");
    }

    public URI url(String path) {
        return URI.create(base + path);
    }

    public Request get(String path) {
        return Request.get(url(path));
    }

    /** For an address that an answer gave. It is called only if it is at this API's origin. */
    public static URI link(String address) throws IOException {
        try {
            return new URI(address.replace(" ", "%20"));
        } catch (URISyntaxException quotesTheLink) {
            throw new IOException("An answer has a link that is not an address");
        }
    }

    public Response send(Request request) throws IOException {
        return http.send(request);
    }

    /** @throws RefusedException if it is forbidden, locked or not there */
    public JsonNode json(Request request) throws IOException {
        return accepted(send(request)).json();
    }

    /**
     * @return empty if it is not there
     * @throws RefusedException if it is forbidden or locked
     */
    public Optional<JsonNode> find(Request request) throws IOException {
        Response response = send(request);
        return response.status() == 404
                ? Optional.empty()
                : Optional.of(accepted(response).json());
    }

    /** Undoes something, which is as good as done if the service no longer knows of it. */
    public void undo(Request request) throws IOException {
        Response response = send(request);
        if (response.status() != 404) {
            accepted(response);
        }
    }

    /**
     * @param size as listed, so that a file beyond the limit is refused unread
     * @param lasting the error codes which mean that this version will never be given out
     */
    public byte[] download(Request request, long size, Set<String> lasting) throws IOException {
        if (size > Limits.FILE_BYTES) {
            throw UnreadableException.unusable(
                    "The file is %d bytes; the limit is %d".formatted(size, Limits.FILE_BYTES));
        }
        Response response = send(request.maxBytes(Limits.FILE_BYTES).timeout(DOWNLOAD_TIME));
        if (lasting.contains(errorCodeOf(response))) {
            throw UnreadableException.unusable("The service will not give out this file: " + errorCodeOf(response));
        }
        return accepted(response).body();
    }

    /** @throws IOException with the service's error code, unless the status is 2xx */
    public static Response accepted(Response response) throws IOException {
        if (response.status() / 100 == 2) {
            return response;
        }
        throw REFUSALS.contains(response.status())
                ? new RefusedException(describe(response))
                : new HttpStatusException(response, describe(response));
    }

    /** Safe for a message. */
    public static String describe(Response response) {
        String code = errorCodeOf(response);
        return code.isEmpty() ? response.toString() : response + " (" + code + ")";
    }

    /** The one word by which a failure's body names it, or an empty string. Its prose may quote a request. */
    public static String errorCodeOf(Response response) {
        return response.status() < 400 ? "" : errorCodeOf(response.body());
    }

    public static String errorCodeOf(byte[] body) {
        try {
            JsonNode error = Json.MAPPER.readTree(body);
            return ERROR_CODES.stream()
                    .map(pointer -> text(error, pointer))
                    .filter(CODE.asMatchPredicate())
                    .findFirst()
                    .orElse("");
        } catch (JacksonException notJson) {
            return "";
        }
    }
}
