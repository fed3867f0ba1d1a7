package dev.freshet.connectors.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One call. It may be sent several times, so it must be safe to repeat. Not thread-safe. */
public final class Request {
    private static final int DEFAULT_MAX_BYTES = 32 << 20;

    final String method;
    URI url;
    final byte @Nullable [] body;
    final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final Set<Integer> expected = new HashSet<>();
    int maxBytes = DEFAULT_MAX_BYTES;

    @Nullable
    Duration timeout;

    Predicate<URI> elsewhere = target -> false;
    boolean followsRedirects = true;
    boolean retried = true;

    private Request(String method, URI url, byte @Nullable [] body) {
        this.method = method;
        this.url = url;
        this.body = body;
    }

    /** The address is sent as it is, so a server's link to a next page keeps its encoding. */
    public static Request get(URI url) {
        return new Request("GET", url, null);
    }

    /** @param value a map, a list, a record or a JSON node */
    public static Request postJson(URI url, Object value) {
        return json("POST", url, value);
    }

    public static Request patchJson(URI url, Object value) {
        return json("PATCH", url, value);
    }

    private static Request json(String method, URI url, Object value) {
        return new Request(method, url, Response.JSON.writeValueAsBytes(value))
                .header("Content-Type", "application/json");
    }

    public static Request delete(URI url) {
        return new Request("DELETE", url, null);
    }

    public static Request postForm(URI url, Map<String, String> fields) {
        String form = fields.entrySet().stream()
                .map(field -> encode(field.getKey()) + "=" + encode(field.getValue()))
                .collect(joining("&"));
        return new Request("POST", url, form.getBytes(UTF_8))
                .header("Content-Type", "application/x-www-form-urlencoded");
    }

    /** Makes text safe within a path segment or a query. */
    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** As {@link #encode}, for a path whose slashes are to stay. */
    public static String encodePath(String path) {
        return encode(path).replace("%2F", "/");
    }

    /** Its query may hold a secret. */
    public URI url() {
        return url;
    }

    public Request query(String name, Object value) {
        String separator = url.getRawQuery() == null ? "?" : "&";
        url = URI.create(url + separator + encode(name) + "=" + encode(value.toString()));
        return this;
    }

    /** Sent only to the client's own origin. */
    public Request header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** The most that the body may hold, before and after decompression. By default 32 MB. */
    public Request maxBytes(int maxBytes) {
        this.maxBytes = maxBytes;
        return this;
    }

    /** Replaces the client's time-out, as for a large download. */
    public Request timeout(Duration timeout) {
        this.timeout = timeout;
        return this;
    }

    /** Statuses that the caller deals with: they are returned at once, unless they are throttling. */
    public Request expect(Integer... statuses) {
        expected.addAll(List.of(statuses));
        return this;
    }

    /**
     * Lets a GET go to other origins, as a download does. The check is made for each hop. No credentials go along, and
     * a client of an https origin never uses http.
     */
    public Request allowElsewhere(Predicate<URI> check) {
        elsewhere = check;
        return this;
    }

    /** Whether a failure is tried again, as it is by default. Throttling is waited out either way. */
    public Request retried(boolean retried) {
        this.retried = retried;
        return this;
    }

    /** A redirect is returned as the answer. */
    public Request withoutRedirects() {
        followsRedirects = false;
        return this;
    }
}
