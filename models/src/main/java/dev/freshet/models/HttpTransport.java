package dev.freshet.models;

import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Calls;
import dev.freshet.models.remote.Endpoints;
import dev.freshet.models.remote.ReadyClient;
import dev.langchain4j.http.client.HttpRequest;
import dev.langchain4j.http.client.SuccessfulHttpResponse;
import dev.langchain4j.http.client.sse.ServerSentEventListener;
import dev.langchain4j.http.client.sse.ServerSentEventParser;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;

/**
 * Carries LangChain4j's embedding requests. Unlike its own transport, this one sees the headers of a failure, bounds the
 * response in size and time, and never puts a response in an exception.
 */
final class HttpTransport extends ReadyClient {
    private final Calls calls;

    HttpTransport(Calls calls, Duration timeout) {
        super(timeout);
        this.calls = calls;
    }

    @Override
    public SuccessfulHttpResponse execute(HttpRequest request) {
        Calls.Response response;
        try {
            response = calls.send(Endpoints.post(request.url(), request.headers(), request.body()), readTimeout());
        } catch (CallFailure e) {
            throw HttpFailures.unanswered(URI.create(request.url()).getAuthority(), e);
        }
        if (response.status() / 100 != 2) {
            throw HttpFailures.classify(
                    response.status(), response.headers(), response.body(), request.body(), Instant.now());
        }
        return SuccessfulHttpResponse.builder()
                .statusCode(response.status())
                .headers(response.headers().map())
                .body(response.body())
                .build();
    }

    @Override
    public void execute(HttpRequest request, ServerSentEventParser parser, ServerSentEventListener listener) {
        throw new UnsupportedOperationException("Embeddings are not streamed");
    }
}
