package dev.freshet.models.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Endpoints;
import dev.freshet.models.remote.ReadyClient;
import dev.langchain4j.http.client.HttpRequest;
import dev.langchain4j.http.client.SuccessfulHttpResponse;
import dev.langchain4j.http.client.sse.ServerSentEventListener;
import dev.langchain4j.http.client.sse.ServerSentEventParser;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Carries one request of LangChain4j's, and the server-sent events that answer it. Blocks until they end. */
final class EventTransport extends ReadyClient {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int REFUSAL_BYTES = 64 << 10;

    private final HttpClient http;
    private final ParameterSupport dialect;
    private final long maxResponseBytes;
    private final PendingReply reply;

    EventTransport(ChatSpec spec, HttpClient http, ParameterSupport dialect, PendingReply reply) {
        super(spec.timeout());
        this.http = http;
        this.dialect = dialect;
        this.maxResponseBytes = spec.maxResponseBytes();
        this.reply = reply;
    }

    @Override
    public void execute(HttpRequest request, ServerSentEventParser parser, ServerSentEventListener listener) {
        try {
            EventChecker events = new EventChecker(listener, reply);
            parser.parse(new Bounded(open(request), maxResponseBytes), events);
            events.onClose();
        } catch (IOException e) {
            reply.fail(String.valueOf(CallFailure.behind(e).getMessage()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Asks again only without a parameter that was refused, so at most once for each. */
    private InputStream open(HttpRequest request) throws IOException, InterruptedException {
        ObjectNode body = JSON.readValue(request.body(), ObjectNode.class);
        dialect.adapt(body);
        List<String> avoided = new ArrayList<>();
        while (true) {
            HttpResponse<InputStream> response = http.send(
                    Endpoints.post(request.url(), request.headers(), body.toString()),
                    HttpResponse.BodyHandlers.ofInputStream());
            reply.onRelease(() -> close(response.body()));
            if (response.statusCode() / 100 == 2) {
                dialect.remember(avoided);
                return response.body();
            }
            String said = new String(response.body().readNBytes(REFUSAL_BYTES), UTF_8);
            Optional<String> blamed = dialect.blamed(body, response.statusCode(), said);
            if (blamed.isEmpty()) {
                throw CallFailure.passing(ChatErrors.refusal(response.statusCode(), said));
            }
            ParameterSupport.avoid(body, blamed.get());
            avoided.add(blamed.get());
        }
    }

    private static void close(InputStream body) {
        try {
            body.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public SuccessfulHttpResponse execute(HttpRequest request) {
        throw new UnsupportedOperationException("Replies are always streamed");
    }

    /** The parser reads in blocks, and would buffer an endless line. */
    private static final class Bounded extends FilterInputStream {
        private final long limit;
        private long size;

        Bounded(InputStream body, long limit) {
            super(body);
            this.limit = limit;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            size += Math.max(0, count);
            if (size > limit) {
                throw CallFailure.tooLarge(limit);
            }
            return count;
        }
    }
}
