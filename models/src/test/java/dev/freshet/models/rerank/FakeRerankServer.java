package dev.freshet.models.rerank;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.freshet.models.LoopbackServer;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** A Cohere rerank endpoint on loopback, running once made. Until told otherwise, it gives every document 0.5. */
public final class FakeRerankServer implements AutoCloseable {
    private final LoopbackServer server = new LoopbackServer();
    private final List<String> seen = new CopyOnWriteArrayList<>();
    private volatile ToDoubleBiFunction<String, String> scorer = (query, document) -> 0.5;
    private volatile int status = 200;

    public FakeRerankServer() {
        server.serve(this::handle);
    }

    public String baseUrl() {
        return server.url() + "/v2";
    }

    /** The function gets the query, then a document. Also ends {@link #failWith}. */
    public void scoreWith(ToDoubleBiFunction<String, String> scorer) {
        this.scorer = scorer;
        status = 200;
    }

    /** Refuses every call from now on, quoting its documents. 200 ends that. */
    public void failWith(int status) {
        this.status = status;
    }

    /** Every document received, in order: also those of calls that failed. */
    public List<String> documentsSeen() {
        return List.copyOf(seen);
    }

    private void handle(LoopbackServer.Request request, HttpExchange exchange) throws IOException {
        String query = request.json().path("query").asText();
        List<String> documents = request.json()
                .path("documents")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
        seen.addAll(documents);
        if (status != 200) {
            LoopbackServer.send(exchange, status, LoopbackServer.json(Map.of("message", documents)));
            return;
        }
        double[] scores = documents.stream()
                .mapToDouble(text -> scorer.applyAsDouble(query, text))
                .toArray();
        List<?> bestFirst = IntStream.range(0, scores.length)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> -scores[index]))
                .map(index -> Map.of("index", index, "relevance_score", scores[index]))
                .toList();
        LoopbackServer.send(exchange, 200, LoopbackServer.json(Map.of("results", bestFirst)));
    }

    @Override
    public void close() {
        server.close();
    }
}
