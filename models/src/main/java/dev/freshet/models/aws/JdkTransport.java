package dev.freshet.models.aws;

import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Calls;
import dev.freshet.models.remote.Endpoints;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.reactivestreams.FlowAdapters;
import software.amazon.awssdk.http.SdkHttpFullResponse;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.async.AsyncExecuteRequest;
import software.amazon.awssdk.http.async.SdkAsyncHttpClient;
import software.amazon.awssdk.http.async.SdkAsyncHttpResponseHandler;
import software.amazon.awssdk.http.async.SdkHttpContentPublisher;
import software.amazon.awssdk.utils.async.SimplePublisher;

/** Carries the SDK's requests on the JDK's client. That spares us Netty, and bounds the size of a response. */
final class JdkTransport implements SdkAsyncHttpClient {
    /** The JDK sets these itself, to the values that were signed. */
    private static final Set<String> RESERVED = Set.of("host", "content-length", "connection", "expect");

    private final HttpClient http = Endpoints.newClient();
    private final long maxResponseBytes;

    JdkTransport(long maxResponseBytes) {
        this.maxResponseBytes = maxResponseBytes;
    }

    @Override
    public CompletableFuture<Void> execute(AsyncExecuteRequest call) {
        SdkAsyncHttpResponseHandler handler = call.responseHandler();
        SimplePublisher<ByteBuffer> body = new SimplePublisher<>();
        CompletableFuture<HttpResponse<Void>> exchange = http.sendAsync(request(call), head -> {
            handler.onHeaders(SdkHttpFullResponse.builder()
                    .statusCode(head.statusCode())
                    .headers(head.headers().map())
                    .build());
            handler.onStream(body);
            return Calls.bounded(maxResponseBytes, part -> {
                var unused = body.send(ByteBuffer.wrap(part));
            });
        });
        CompletableFuture<Void> done = exchange.handle((response, cause) -> {
            if (cause == null) {
                var unused = body.complete();
                return null;
            }
            CallFailure failure = CallFailure.behind(cause);
            handler.onError(failure);
            var unused = body.error(failure);
            throw new CompletionException(failure);
        });
        // The SDK gives a call up by failing its future, but only cancelling closes the connection.
        var unused = done.whenComplete((nothing, failure) -> exchange.cancel(true));
        return done;
    }

    private static HttpRequest request(AsyncExecuteRequest call) {
        SdkHttpRequest signed = call.request();
        SdkHttpContentPublisher content = call.requestContentPublisher();
        HttpRequest.Builder request = HttpRequest.newBuilder(signed.getUri())
                .method(
                        signed.method().name(),
                        HttpRequest.BodyPublishers.fromPublisher(
                                FlowAdapters.toFlowPublisher(content),
                                content.contentLength().orElseThrow()));
        signed.forEachHeader((name, values) -> {
            if (!RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
                values.forEach(value -> request.header(name, value));
            }
        });
        return request.build();
    }

    @Override
    public void close() {}
}
