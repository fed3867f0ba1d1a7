package dev.freshet.models;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.models.EmbeddingException.Kind;
import dev.langchain4j.http.client.HttpClientBuilder;
import dev.langchain4j.http.client.SuccessfulHttpResponse;
import dev.langchain4j.http.client.sse.ServerSentEventListener;
import dev.langchain4j.http.client.sse.ServerSentEventParser;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Carries LangChain4j's requests. Unlike its own transport, this one sees the headers of a failure, bounds the response
 * in size and time, and never puts a response in an exception.
 */
final class HttpTransport implements AutoCloseable {
    private final HttpClient http = HttpClient.newBuilder()
            // Otherwise plain HTTP asks for an upgrade to HTTP/2, on which uvicorn loses the request's body.
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build();
    private final Map<Body, Future<?>> running = new ConcurrentHashMap<>();
    private final long maxResponseBytes;
    private volatile boolean closed;

    HttpTransport(long maxResponseBytes) {
        this.maxResponseBytes = maxResponseBytes;
    }

    /** The timeout is for a whole call, from connecting to the last byte. */
    HttpClientBuilder withTimeout(Duration timeout) {
        return new TimedClient(timeout);
    }

    private SuccessfulHttpResponse post(dev.langchain4j.http.client.HttpRequest request, Duration timeout) {
        URI uri = URI.create(request.url());
        HttpRequest.Builder post =
                HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofString(request.body()));
        request.headers().forEach((name, values) -> values.forEach(value -> post.header(name, value)));
        Body body = new Body();
        HttpResponse<Void> response = exchange(post.build(), body, timeout);
        String text = body.bytes.toString(UTF_8);
        if (response.statusCode() / 100 != 2) {
            throw HttpFailures.classify(response.statusCode(), response.headers(), text, request.body(), Instant.now());
        }
        return SuccessfulHttpResponse.builder()
                .statusCode(response.statusCode())
                .headers(response.headers().map())
                .body(text)
                .build();
    }

    private HttpResponse<Void> exchange(HttpRequest request, Body body, Duration timeout) {
        if (closed) {
            throw unavailable(request, "is no longer in use");
        }
        Future<HttpResponse<Void>> call =
                http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArrayConsumer(body::add));
        running.put(body, call);
        try {
            if (closed) {
                call.cancel(true);
            }
            return call.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw unavailable(request, "did not answer within %d ms".formatted(timeout.toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unavailable(request, "had not answered when the call was interrupted");
        } catch (CancellationException e) {
            throw unavailable(request, "is no longer in use");
        } catch (ExecutionException e) {
            if (body.tooLarge) {
                throw new EmbeddingException(
                        Kind.MISCONFIGURED, "The embedding endpoint sent over %d bytes".formatted(maxResponseBytes));
            }
            // Only the type: the message of a protocol error quotes what the server sent.
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw unavailable(
                    request, "cannot be reached (%s)".formatted(cause.getClass().getSimpleName()));
        } finally {
            call.cancel(true);
            running.remove(body);
        }
    }

    private static EmbeddingException unavailable(HttpRequest request, String problem) {
        return new EmbeddingException(
                Kind.UNAVAILABLE,
                "The embedding endpoint at %s %s".formatted(request.uri().getAuthority(), problem));
    }

    /** Ends the calls that are running. */
    @Override
    public void close() {
        closed = true;
        running.values().forEach(call -> call.cancel(true));
    }

    private final class Body {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private volatile boolean tooLarge;

        void add(Optional<byte[]> part) {
            part.ifPresent(bytes::writeBytes);
            if (bytes.size() > maxResponseBytes) {
                tooLarge = true;
                throw new IllegalStateException("The response is too large");
            }
        }
    }

    /** LangChain4j takes a client only by way of a builder. This is both, and keeps the timeout that it was given. */
    private final class TimedClient implements HttpClientBuilder, dev.langchain4j.http.client.HttpClient {
        private final Duration timeout;

        TimedClient(Duration timeout) {
            this.timeout = timeout;
        }

        @Override
        public SuccessfulHttpResponse execute(dev.langchain4j.http.client.HttpRequest request) {
            return post(request, timeout);
        }

        @Override
        public void execute(
                dev.langchain4j.http.client.HttpRequest request,
                ServerSentEventParser parser,
                ServerSentEventListener listener) {
            throw new UnsupportedOperationException("Embeddings are not streamed");
        }

        @Override
        public Duration connectTimeout() {
            return timeout;
        }

        @Override
        public HttpClientBuilder connectTimeout(Duration ignored) {
            return this;
        }

        @Override
        public Duration readTimeout() {
            return timeout;
        }

        @Override
        public HttpClientBuilder readTimeout(Duration ignored) {
            return this;
        }

        @Override
        public dev.langchain4j.http.client.HttpClient build() {
            return this;
        }
    }
}
