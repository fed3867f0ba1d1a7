package dev.freshet.query.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.backbone.config.Spelling;
import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Permissions;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.TooLargeException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.springframework.security.core.Authentication;

/**
 * One authenticated request. It reads the query string itself: asked for a parameter, the servlet container would take
 * the body of a plain {@code curl -d} for a form, and consume it.
 */
public final class ApiRequest {
    private static final int MAX_JSON_BYTES = 2 << 20;

    private final HttpServletRequest request;
    private final Map<String, List<String>> parameters;

    public ApiRequest(HttpServletRequest request) {
        this.request = request;
        this.parameters = parseForm(requireNonNullElse(request.getQueryString(), ""));
    }

    public static Map<String, List<String>> parseForm(String encoded) {
        Map<String, List<String>> parameters = new HashMap<>();
        for (String pair : encoded.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (!pair.isEmpty()) {
                parameters
                        .computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                        .add(parts.length == 2 ? decode(parts[1]) : "");
            }
        }
        return parameters;
    }

    /** As the constructor, for a route that only admins may call. */
    public static ApiRequest ofAdmin(HttpServletRequest request) {
        ApiRequest call = new ApiRequest(request);
        call.caller().requireAdmin();
        return call;
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("The query string has a malformed percent escape");
        }
    }

    public Caller caller() {
        return (Caller) requireNonNull(((Authentication) requireNonNull(request.getUserPrincipal())).getPrincipal());
    }

    /** What the caller may read of the workspace that is named, or of all theirs. */
    public ReadScope scope(Permissions permissions) {
        return permissions.scopeOf(caller(), workspaceOrAll());
    }

    public String workspaceOrAll() {
        return parameter("workspace").filter(Permissions.ALL_WORKSPACES::equals).orElseGet(this::workspace);
    }

    public String workspace() {
        return SourceKey.checkName("workspace", parameter("workspace").orElse(SourceKey.DEFAULT_WORKSPACE));
    }

    /** The document that {@code ?source=} and {@code ?id=} name. */
    public DocumentKey document() {
        SourceKey source = new SourceKey(workspace(), parameter("source").orElse(SourceKey.PUSH));
        return source.document(
                parameter("id").orElseThrow(() -> new InvalidInputException("The parameter 'id' is required")));
    }

    public Optional<String> parameter(String name) {
        List<String> values = parameters(name);
        if (values.size() > 1) {
            throw new InvalidInputException("The parameter '" + name + "' is given more than once");
        }
        return values.stream().findFirst();
    }

    public List<String> parameters(String name) {
        return parameters.getOrDefault(name, List.of());
    }

    /** For routes on which a mistyped parameter that was passed over would do harm. */
    public void allowOnly(List<String> names) {
        for (String name : parameters.keySet()) {
            if (!names.contains(name)) {
                String quoted = Limits.cut(name, 100);
                throw new InvalidInputException(
                        "Unknown parameter '" + quoted + "'" + Spelling.suggestion(quoted, names));
            }
        }
    }

    public int integer(String name, int fallback, int max) {
        String text = parameter(name).orElse(String.valueOf(fallback));
        if (!text.matches("[1-9]\\d{0,8}") || Integer.parseInt(text) > max) {
            throw new InvalidInputException("The parameter '" + name + "' must be a whole number from 1 to " + max);
        }
        return Integer.parseInt(text);
    }

    public boolean hasHeader(String name, String part) {
        return requireNonNullElse(request.getHeader(name), "")
                .toLowerCase(Locale.ROOT)
                .contains(part);
    }

    /** Refuses a body that says it is too large, before reading any of it. */
    public InputStream body(long limit) throws IOException {
        if (request.getContentLengthLong() > limit) {
            throw tooLarge(limit);
        }
        return request.getInputStream();
    }

    public byte[] bytes(int limit) throws IOException {
        byte[] bytes = body(limit).readNBytes(limit + 1);
        if (bytes.length > limit) {
            throw tooLarge(limit);
        }
        return bytes;
    }

    /** An empty body is an empty object. */
    public Fields json() throws IOException {
        byte[] bytes = bytes(MAX_JSON_BYTES);
        return Fields.parse(bytes.length == 0 ? "{}".getBytes(UTF_8) : bytes);
    }

    private static TooLargeException tooLarge(long limit) {
        return new TooLargeException("The request is larger than the limit of " + limit + " bytes");
    }
}
