package dev.freshet.connectors.http;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpHeaders;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A whole answer, decompressed. */
public final class Response {
    static final JsonMapper JSON = new JsonMapper();

    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final Pattern NEXT = Pattern.compile("(?i)<([^<>]*)>[^<]*?;\\s*rel=\"?next\\b");
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([\\w.:-]+)");

    private final URI url;
    private final int status;
    private final HttpHeaders headers;
    private final byte[] body;

    Response(URI url, int status, HttpHeaders headers, byte[] body) {
        this.url = url;
        this.status = status;
        this.headers = headers;
        this.body = body;
    }

    /** After redirects. Its query may hold a secret: see {@link Origin#describe}. */
    public URI url() {
        return url;
    }

    public int status() {
        return status;
    }

    public byte[] body() {
        return body;
    }

    public Optional<String> header(String name) {
        return headers.firstValue(name);
    }

    public List<String> headers(String name) {
        return headers.allValues(name);
    }

    /** Empty also if the header is not an HTTP date. */
    public Optional<Instant> date(String header) {
        try {
            return header(header).map(value -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** Such as {@code text/html}, or an empty string. */
    public String mediaType() {
        return header("Content-Type").orElse("").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    public Optional<String> charset() {
        return header("Content-Type").flatMap(type -> firstGroup(CHARSET, type));
    }

    /** Where this answer redirects to, if it does. */
    public Optional<URI> redirect() throws IOException {
        return resolve(header("Location").filter(location -> REDIRECTS.contains(status)));
    }

    /** The next page that the {@code Link} header names. */
    public Optional<URI> nextLink() throws IOException {
        return resolve(firstGroup(NEXT, String.join(",", headers("Link"))));
    }

    /** @throws HttpStatusException unless the status is 2xx */
    public Response successful() throws HttpStatusException {
        if (status / 100 != 2) {
            throw new HttpStatusException(this);
        }
        return this;
    }

    /** The body, whatever the status. A sign-in page or an empty body fails, and so is never taken for no results. */
    public JsonNode json() throws IOException {
        JsonNode json;
        try {
            json = JSON.readTree(body);
        } catch (JacksonException quotesTheBody) {
            json = JSON.missingNode();
        }
        if (json.isMissingNode()) {
            throw new IOException(this + ", with something that is not JSON");
        }
        return json;
    }

    private Optional<URI> resolve(Optional<String> link) throws IOException {
        if (link.isEmpty()) {
            return Optional.empty();
        }
        try {
            String target = link.get().strip().replace(" ", "%20");
            // URI.resolve would drop the last segment before a bare query.
            return Optional.of(
                    target.startsWith("?")
                            ? new URI(url.toString().split("[?#]", 2)[0] + target)
                            : url.resolve(new URI(target)));
        } catch (URISyntaxException quotesTheLink) {
            throw new IOException(this + ", with a link that is not an address");
        }
    }

    private static Optional<String> firstGroup(Pattern pattern, String text) {
        return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
    }

    /** Safe for a message. */
    @Override
    public String toString() {
        return Origin.describe(url) + " answered " + status;
    }
}
