package dev.freshet.query.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.json.JsonMapper;

/** The calls that the query service makes to Slack and to the alert webhook. It follows no redirect. */
public final class OutboundHttp {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MOST_PAUSES = 3;
    private static final int LONGEST_PAUSE_SECONDS = 60;
    private static final int MAX_RESPONSE_BYTES = 1 << 20;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private OutboundHttp() {}

    public static String postJson(URI address, Map<String, String> headers, Object body) throws IOException {
        return send(
                HttpRequest.newBuilder(address)
                        .header("Content-Type", "application/json; charset=utf-8")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(
                                JsonMapper.shared().writeValueAsBytes(body))),
                headers);
    }

    public static String get(URI address, Map<String, String> headers) throws IOException {
        return send(HttpRequest.newBuilder(address), headers);
    }

    /** The message of a failure holds neither the address nor the response. */
    private static String send(HttpRequest.Builder request, Map<String, String> headers) throws IOException {
        headers.forEach(request::header);
        return send(request, MOST_PAUSES);
    }

    private static String send(HttpRequest.Builder request, int pausesLeft) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<HttpResponse<Void>> call = HTTP.sendAsync(
                request.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part ->
                        part.filter(bytes -> body.size() < MAX_RESPONSE_BYTES).ifPresent(body::writeBytes)));
        try {
            HttpResponse<Void> response = call.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            int status = response.statusCode();
            if (status == 429 && pausesLeft > 0) {
                long asked = response.headers()
                        .firstValue("Retry-After")
                        .filter(value -> value.matches("\\d{1,9}"))
                        .map(Long::valueOf)
                        .orElse(1L);
                TimeUnit.SECONDS.sleep(Math.min(asked, LONGEST_PAUSE_SECONDS));
                return send(request, pausesLeft - 1);
            }
            if (status / 100 != 2) {
                throw new IOException("it answered " + status);
            }
            return body.toString(UTF_8);
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException("it cannot be reached ("
                    + requireNonNullElse(e.getCause(), e).getClass().getSimpleName() + ")");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the call was interrupted");
        } finally {
            call.cancel(true);
        }
    }
}
