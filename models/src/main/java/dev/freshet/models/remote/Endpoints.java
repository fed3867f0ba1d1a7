package dev.freshet.models.remote;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.schemas.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules for reaching any model endpoint. A {@code section} is the part of the configuration that names it. */
public final class Endpoints {
    private Endpoints() {}

    public static HttpClient newClient() {
        return HttpClient.newBuilder()
                // Otherwise plain HTTP asks for an upgrade to HTTP/2, on which uvicorn loses the request's body.
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .build();
    }

    public static HttpRequest post(String url, Map<String, List<String>> headers, String body) {
        HttpRequest.Builder post =
                HttpRequest.newBuilder(URI.create(url)).POST(HttpRequest.BodyPublishers.ofString(body));
        headers.forEach((name, values) -> values.forEach(value -> post.header(name, value)));
        return post.build();
    }

    /** There is no default: text leaves the machine only for a destination that the configuration names. */
    public static String checkedUrl(String section, @Nullable String url) {
        String problem = "'%s.base-url' must be an http or https URL with no password or query, and no '_' in its host"
                .formatted(section);
        try {
            URI uri = new URI(requireNonNullElse(url, ""));
            boolean http = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
            if (!http || uri.getHost() == null || uri.getUserInfo() != null || uri.getQuery() != null) {
                throw new InvalidInputException(problem);
            }
            return uri.toString();
        } catch (URISyntaxException e) {
            throw new InvalidInputException(problem);
        }
    }

    /** The JDK would refuse such a key too, but would quote it. */
    public static @Nullable String checkedKey(String section, @Nullable String apiKey) {
        String key = requireNonNullElse(apiKey, "").strip();
        if (key.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw new InvalidInputException(
                    "'%s.api-key' has a character that cannot go in an HTTP header".formatted(section));
        }
        return key.isEmpty() ? null : key;
    }

    /** What a status means, in our own words: a provider's may quote the key or the input. */
    public static String advice(String section, int status) {
        return switch (status) {
            case 400, 422 -> "it does not accept the input";
            case 413 -> "the input is too long for the model";
            case 401, 403 -> "check '%s.api-key'".formatted(section);
            case 402 -> "the account needs payment";
            case 301, 302, 303, 307, 308 ->
                "redirects are not followed; set '%s.base-url' to the final address".formatted(section);
            case 429 -> "it is limiting the rate of calls";
            case 408, 409, 424, 425 -> "it is busy";
            default ->
                status >= 500 && status != 501
                        ? "it is failing or overloaded"
                        : "check '%s.base-url' and '%s.model'".formatted(section, section);
        };
    }
}
