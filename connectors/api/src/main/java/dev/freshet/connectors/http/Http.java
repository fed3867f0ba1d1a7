package dev.freshet.connectors.http;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.concurrent.Backoff;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/**
 * A source's calls to one origin. Use one for all of them, so that throttling pauses them all. Thread-safe.
 *
 * <p>It retries, waits out throttling and follows redirects, and then sorts what is left:
 *
 * <ul>
 *   <li>{@link SourceUnavailableException}: a 401, an origin that cannot be reached or answers 502 or 503, throttling
 *       that does not end, or several calls in a row that fail
 *   <li>{@link UnreadableException}: an answer that is too large
 *   <li>{@link InterruptedIOException}: the thread was interrupted, and still is
 *   <li>another {@link IOException}: this call alone failed, as by a 500 or a time-out
 *   <li>a {@link Response}: any other status, such as 404
 * </ul>
 *
 * No message holds a header's value, a query or a body.
 */
public final class Http {
    public static final String AGENT = "Freshet";

    private static final Logger log = LoggerFactory.getLogger(Http.class);
    private static final int MOST_REDIRECTS = 5;
    private static final int MOST_PAUSES = 8;
    private static final int FAILED_CALLS_IN_AN_OUTAGE = 5;
    private static final Set<Integer> OUTAGE = Set.of(502, 503);
    private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(1);

    private static final Duration IMPATIENT_TIMEOUT = Duration.ofSeconds(20);
    private static final Duration IMPATIENT_PAUSE = Duration.ofMillis(300);

    private final Origin origin;
    private final Credentials credentials;
    private final Throttling throttling;
    private final HttpLimits limits;
    private final RequestThrottle throttle;
    private final AtomicInteger failedCalls = new AtomicInteger();

    /** @param base any address at the origin */
    public Http(URI base, Credentials credentials, Throttling throttling, HttpLimits limits) {
        this.origin = Origin.of(base);
        this.credentials = credentials;
        this.throttling = throttling;
        this.limits = limits;
        this.throttle = new RequestThrottle(origin, limits.longestWait());
    }

    /** From now on, leaves this much time between the starts of two requests. */
    public void space(Duration spacing) {
        throttle.space(spacing);
    }

    /** The body of a successful answer. */
    public JsonNode json(Request request) throws IOException {
        request.headers.putIfAbsent("Accept", "application/json");
        return send(request).successful().json();
    }

    public Response send(Request request) throws IOException {
        URI url = request.url;
        String method = request.method;
        try {
            for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
                check(url, method, request);
                Response response = persist(url, method, request);
                Optional<URI> next = request.followsRedirects ? response.redirect() : Optional.empty();
                if (next.isEmpty()) {
                    return response;
                }
                url = next.get();
                method = response.status() == 303 ? "GET" : method;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The source is stopping");
        }
        throw new IOException(Origin.describe(request.url) + " redirects more than " + MOST_REDIRECTS + " times");
    }

    private void check(URI url, String method, Request request) throws IOException {
        Origin target = Origin.of(url);
        boolean allowed = target.equals(origin)
                || (method.equals("GET") && (target.isSecure() || !origin.isSecure()) && request.elsewhere.test(url));
        if (!target.isWeb() || !allowed) {
            throw new IOException(
                    "A link or redirect leads from %s to %s, which is not allowed".formatted(origin, target));
        }
    }

    private Response persist(URI url, String method, Request request) throws IOException, InterruptedException {
        Backoff backoff = new Backoff(limits.firstPause(), LONGEST_BACKOFF);
        int failures = 0;
        int pauses = 0;
        boolean renewed = false;
        while (true) {
            throttle.pass(Traffic.caller());
            Response response;
            try {
                response = attempt(url, method, request);
            } catch (Exchange.NoAnswerException e) {
                if (!rest(++failures, backoff, request)) {
                    throw e.unreachable && origin.holds(url)
                            ? new SourceUnavailableException(String.valueOf(e.getMessage()))
                            : giveUp(url, e, false);
                }
                continue;
            }
            int status = response.status();
            if (status != 304) {
                Traffic.caller().count();
            }
            if (origin.holds(url)) {
                throttle.noteQuota(response);
            }
            Optional<Duration> pause = pauseFor(response);
            if (pause.isPresent()) {
                pauseAll(Collections.max(List.of(pause.get(), backoff.next())), ++pauses, response);
            } else if (request.expected.contains(status)) {
                return response;
            } else if (status == 401 && origin.holds(url)) {
                if (renewed || !credentials.renew()) {
                    throw new SourceUnavailableException(response + ": the credentials are missing, wrong or expired");
                }
                renewed = true;
            } else if (status >= 500 || status == 408) {
                if (!rest(++failures, backoff, request)) {
                    throw giveUp(url, new HttpStatusException(response), OUTAGE.contains(status));
                }
            } else {
                failedCalls.set(0);
                return response;
            }
        }
    }

    private Response attempt(URI url, String method, Request request) throws IOException, InterruptedException {
        Map<String, String> headers = new HashMap<>();
        if (origin.holds(url)) {
            headers.putAll(request.headers);
            headers.putAll(credentials.headers());
        }
        byte[] body = method.equals("GET") ? null : request.body;
        Traffic.Caller caller = Traffic.caller();
        Duration usual = caller.isImpatient() && !caller.background
                ? Collections.min(List.of(IMPATIENT_TIMEOUT, limits.timeout()))
                : limits.timeout();
        return Exchange.exchange(
                method, url, body, headers, request.maxBytes, requireNonNullElse(request.timeout, usual));
    }

    private Optional<Duration> pauseFor(Response response) throws IOException {
        Optional<Duration> vendors = throttling.pauseFor(response);
        return vendors.isPresent() ? vendors : Throttling.STANDARD.pauseFor(response);
    }

    private void pauseAll(Duration time, int pauses, Response response) throws SourceUnavailableException {
        throttle.pause(time);
        if (pauses > MOST_PAUSES) {
            throw new SourceUnavailableException(response + ", and still asks for a pause after " + MOST_PAUSES);
        }
        log.info("{} answered {}, so calls to it pause for {} s", origin, response.status(), time.toSeconds());
    }

    /** Gives false if there is to be no further attempt. */
    private boolean rest(int failures, Backoff backoff, Request request) throws InterruptedException {
        boolean impatient = Traffic.caller().isImpatient();
        if (!request.retried || failures >= (impatient ? Math.min(2, limits.attempts()) : limits.attempts())) {
            return false;
        }
        Thread.sleep((impatient ? IMPATIENT_PAUSE : backoff.next()).toMillis());
        return true;
    }

    /** One broken item must not stop its source, so only some failures look like an outage by themselves. */
    private IOException giveUp(URI url, IOException failure, boolean outage) {
        return origin.holds(url) && (outage || failedCalls.incrementAndGet() >= FAILED_CALLS_IN_AN_OUTAGE)
                ? SourceUnavailableException.suspected(String.valueOf(failure.getMessage()))
                : failure;
    }
}
