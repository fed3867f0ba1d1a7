package dev.freshet.connectors.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import tools.jackson.databind.json.JsonMapper;

/**
 * A stateful stand-in for a vendor's service, on loopback. It answers one request at a time, holding its own lock, so
 * a subclass's methods that change its state need only be synchronized.
 */
public abstract class FakeService implements AutoCloseable {
    public static final JsonMapper JSON = new JsonMapper();
    public static final String TOKEN = "secret-token-of-the-fake";
    public static final String WEBHOOK_SECRET = "secret-of-the-webhook";
    /** Whatever a client asks for, so that every listing has several pages. */
    public static final int PAGE_SIZE = 3;

    public record Call(
            String method,
            String path,
            Map<String, List<String>> query,
            Map<String, List<String>> headers,
            String body) {
        public Optional<String> parameter(String name) {
            return query.getOrDefault(name, List.of()).stream().findFirst();
        }

        public String header(String name) {
            return headers.getOrDefault(name, List.of("")).get(0);
        }

        /** The pattern's groups, if it matches the whole path. */
        public Optional<MatchResult> match(String pattern) {
            Matcher matcher = Pattern.compile(pattern).matcher(path);
            return matcher.matches() ? Optional.of(matcher) : Optional.empty();
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    public record Answer(int status, Map<String, String> headers, byte[] body) {
        public static Answer json(int status, Object value) {
            return new Answer(status, Map.of("Content-Type", "application/json"), JSON.writeValueAsBytes(value));
        }

        public static Answer ok(Object value) {
            return json(200, value);
        }

        public Answer with(String header, String value) {
            Map<String, String> all = new HashMap<>(headers);
            all.put(header, value);
            return new Answer(status, all, body);
        }

        boolean isJson() {
            return headers.getOrDefault("Content-Type", "").startsWith("application/json");
        }
    }

    /** A webhook as the vendor would send it. */
    public record Delivery(Map<String, String> headers, String body) {
        public Optional<String> header(String name) {
            return headers.entrySet().stream()
                    .filter(header -> header.getKey().equalsIgnoreCase(name))
                    .map(Map.Entry::getValue)
                    .findAny();
        }

        public byte[] bytes() {
            return body.getBytes(UTF_8);
        }
    }

    private record Interception(Predicate<Call> when, AtomicInteger left, Function<Call, Optional<Answer>> instead) {}

    private final LoopbackServer server = new LoopbackServer();
    private final List<Call> calls = new CopyOnWriteArrayList<>();
    private final Set<String> violations = new ConcurrentSkipListSet<>();
    private final List<Interception> interceptions = new CopyOnWriteArrayList<>();
    private volatile boolean tokenExpired;

    protected FakeService() {
        server.answer(this::handle);
    }

    protected abstract Answer answer(Call call);

    /** What the vendor says to a client that is too quick. It should ask for a pause of about a second. */
    public abstract Answer throttled();

    /** The description that the call falls under, if the vendor has published one. */
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return Optional.empty();
    }

    /** For the places in which a description is at odds with itself or with the service. Say why at each. */
    protected boolean isFaultOfTheSpec(String violation) {
        return false;
    }

    /** For what is not a REST call. Gives true if it has answered. */
    protected boolean serveOther(HttpExchange exchange) throws IOException {
        return false;
    }

    /** Takes the token as a bearer token, or as the password of basic authentication. */
    protected final boolean isAuthenticated(String authorization) {
        String credentials = authorization.startsWith("Basic ")
                ? new String(Base64.getDecoder().decode(authorization.substring(6)), UTF_8).replaceFirst("^[^:]*:", "")
                : authorization.replaceFirst("^Bearer ", "");
        return !tokenExpired && credentials.equals(TOKEN);
    }

    public final URI url() {
        return server.url("");
    }

    public final void setTokenExpired(boolean expired) {
        tokenExpired = expired;
    }

    /** Runs before the next {@code times} calls that match, outside the lock, and may answer in the service's place. */
    public final void intercept(Predicate<Call> when, int times, Function<Call, Optional<Answer>> instead) {
        interceptions.add(new Interception(when, new AtomicInteger(times), instead));
    }

    public final List<Call> calls() {
        return List.copyOf(calls);
    }

    /** Where a request or an answer broke the vendor's description, or the fake itself failed. */
    public final List<String> violations() {
        return List.copyOf(violations);
    }

    public static String signature(String body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(WEBHOOK_SECRET.getBytes(UTF_8), "HmacSHA256"));
            return "sha256=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    /** A JSON object from names and values in turn. A value may be null. */
    public static Map<String, Object> object(Object... fields) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            object.put((String) fields[i], fields[i + 1]);
        }
        return object;
    }

    private void handle(HttpExchange exchange) throws IOException {
        if (serveOther(exchange)) {
            return;
        }
        Call call = read(exchange);
        calls.add(call);
        Answer answer = interceptions.stream()
                .filter(interception ->
                        interception.when().test(call) && interception.left().getAndDecrement() > 0)
                .flatMap(interception -> interception.instead().apply(call).stream())
                .findFirst()
                .orElseGet(() -> checkedAnswer(call));
        String[] headers = answer.headers().entrySet().stream()
                .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
                .toArray(String[]::new);
        LoopbackServer.reply(exchange, answer.status(), answer.body(), headers);
    }

    private synchronized Answer checkedAnswer(Call call) {
        try {
            Answer answer = answer(call);
            specFor(call)
                    .ifPresent(spec -> VendorSpecs.violations(spec, call, answer).stream()
                            .filter(violation -> !isFaultOfTheSpec(violation))
                            .forEach(violations::add));
            return answer;
        } catch (RuntimeException e) {
            violations.add(call.path() + ": " + e);
            return Answer.json(400, Map.of());
        }
    }

    private static Call read(HttpExchange exchange) throws IOException {
        Map<String, List<String>> query = new LinkedHashMap<>();
        for (String pair :
                Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2) {
                query.computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
                        .add(URLDecoder.decode(parts[1], UTF_8));
            }
        }
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        return new Call(
                exchange.getRequestMethod(),
                exchange.getRequestURI().getPath(),
                query,
                exchange.getRequestHeaders(),
                body);
    }

    @Override
    public void close() {
        server.close();
    }
}
