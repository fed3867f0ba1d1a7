package dev.freshet.connectors.http;

import dev.freshet.connectors.UnreadableException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One request and its answer, bounded in time and size. The JDK's messages can quote either, so none is passed on. */
final class Exchange {
    /** One for the process, because on Java 17 a client cannot be closed. It keeps no cookies. */
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .connectTimeout(Duration.ofSeconds(10))
            .followRedirects(HttpClient.Redirect.NEVER)
            .version(HttpClient.Version.HTTP_1_1)
            .build();

    /** Even when the caller wants a tiny answer, an error page must not read as "too large". */
    private static final int ERROR_BYTES = 1 << 20;

    /** No whole answer came. Another attempt may get one. */
    static final class NoAnswerException extends IOException {
        private static final long serialVersionUID = 1L;

        final boolean unreachable;

        NoAnswerException(URI url, String problem, boolean unreachable) {
            super((unreachable ? Origin.of(url) : Origin.describe(url)) + " " + problem);
            this.unreachable = unreachable;
        }
    }

    private Exchange() {}

    static Response exchange(
            String method, URI url, byte @Nullable [] body, Map<String, String> headers, int maxBytes, Duration timeout)
            throws IOException, InterruptedException {
        AtomicReference<@Nullable CappedBody> received = new AtomicReference<>();
        CompletableFuture<HttpResponse<byte[]>> pending =
                CLIENT.sendAsync(build(method, url, body, headers), answer -> {
                    long declared = answer.statusCode() == 200
                            ? answer.headers()
                                    .firstValueAsLong("Content-Length")
                                    .orElse(0)
                            : 0;
                    CappedBody capped = new CappedBody(limitFor(answer.statusCode(), maxBytes), declared);
                    received.set(capped);
                    return capped;
                });
        try {
            return decode(url, pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS), maxBytes);
        } catch (TimeoutException e) {
            throw new NoAnswerException(url, "gave no whole answer within " + timeout.toMillis() + " ms", false);
        } catch (ExecutionException e) {
            CappedBody capped = received.get();
            if (capped != null && capped.isTooLarge()) {
                throw Gzip.tooLarge(maxBytes);
            }
            throw explain(url, e);
        } finally {
            pending.cancel(true);
        }
    }

    private static int limitFor(int status, int maxBytes) {
        return status / 100 == 2 ? maxBytes : Math.max(maxBytes, ERROR_BYTES);
    }

    private static HttpRequest build(String method, URI url, byte @Nullable [] body, Map<String, String> headers)
            throws IOException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(url).header("User-Agent", Http.AGENT).header("Accept-Encoding", "gzip");
        for (Map.Entry<String, String> header : headers.entrySet()) {
            try {
                request.setHeader(header.getKey(), header.getValue());
            } catch (IllegalArgumentException quotesTheValue) {
                throw new IOException("The value for the " + header.getKey() + " header holds a forbidden character");
            }
        }
        if (!method.equals("GET")) {
            request.method(method, body == null ? BodyPublishers.noBody() : BodyPublishers.ofByteArray(body));
        }
        return request.build();
    }

    private static Response decode(URI url, HttpResponse<byte[]> answer, int maxBytes) throws IOException {
        String encoding = answer.headers().firstValue("Content-Encoding").orElse("");
        byte[] bytes = answer.body();
        if (bytes.length > 0 && encoding.matches("(?i)(x-)?gzip")) {
            try {
                bytes = Gzip.expand(bytes, limitFor(answer.statusCode(), maxBytes));
            } catch (UnreadableException e) {
                throw e;
            } catch (IOException e) {
                throw new NoAnswerException(url, "sent damaged compressed data", false);
            }
        } else if (bytes.length > 0 && encoding.matches("(?i)br|deflate|zstd|compress")) {
            throw new IOException(Origin.describe(url) + " answered with a compression that was not asked for");
        }
        return new Response(url, answer.statusCode(), answer.headers(), bytes);
    }

    private static NoAnswerException explain(URI url, ExecutionException failure) {
        NoAnswerException explained = new NoAnswerException(url, "broke off its answer", false);
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                explained = new NoAnswerException(url, "cannot be reached: its name is not known", true);
            } else if (cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException) {
                explained = new NoAnswerException(url, "cannot be reached", true);
            } else if (cause instanceof SSLException) {
                return new NoAnswerException(url, "cannot be reached over TLS. Does Java trust its certificate?", true);
            }
        }
        return explained;
    }
}
