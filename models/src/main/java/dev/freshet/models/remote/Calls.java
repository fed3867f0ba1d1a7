package dev.freshet.models.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Blocking calls that are bounded in time and size, and that closing ends. */
public final class Calls implements AutoCloseable {
    private static final String CLOSED = "is no longer in use";

    public record Response(int status, HttpHeaders headers, String body) {}

    private final HttpClient http = Endpoints.newClient();
    private final Map<Object, Future<?>> running = new ConcurrentHashMap<>();
    private final long maxResponseBytes;
    private volatile boolean closed;

    public Calls(long maxResponseBytes) {
        this.maxResponseBytes = maxResponseBytes;
    }

    /** The timeout is for the whole call, from connecting to the last byte. */
    public Response send(HttpRequest request, Duration timeout) throws CallFailure {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try {
            HttpResponse<Void> response =
                    await(() -> http.sendAsync(request, head -> bounded(maxResponseBytes, body::writeBytes)), timeout);
            return new Response(response.statusCode(), response.headers(), body.toString(UTF_8));
        } catch (ExecutionException e) {
            throw closed ? CallFailure.passing(CLOSED) : CallFailure.behind(e);
        }
    }

    /** Passes a body's parts on, and fails the call once they exceed a limit. */
    public static HttpResponse.BodySubscriber<Void> bounded(long limit, Consumer<byte[]> parts) {
        AtomicLong size = new AtomicLong();
        return HttpResponse.BodySubscribers.ofByteArrayConsumer(next -> next.ifPresent(part -> {
            if (size.addAndGet(part.length) > limit) {
                throw new UncheckedIOException(CallFailure.tooLarge(limit));
            }
            parts.accept(part);
        }));
    }

    /** Starts a call and waits for it. However the wait ends, the call does not outlive it. */
    public <T> T await(Supplier<Future<T>> start, Duration timeout) throws CallFailure, ExecutionException {
        if (closed) {
            throw CallFailure.passing(CLOSED);
        }
        Object key = new Object();
        Future<T> call = start.get();
        running.put(key, call);
        try {
            if (closed) {
                call.cancel(true);
            }
            return call.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw CallFailure.passing("did not answer within %d ms".formatted(timeout.toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw CallFailure.passing("had not answered when the call was interrupted");
        } catch (CancellationException e) {
            throw CallFailure.passing(CLOSED);
        } finally {
            call.cancel(true);
            running.remove(key);
        }
    }

    /** Ends the calls that are running. */
    @Override
    public void close() {
        closed = true;
        running.values().forEach(call -> call.cancel(true));
    }
}
