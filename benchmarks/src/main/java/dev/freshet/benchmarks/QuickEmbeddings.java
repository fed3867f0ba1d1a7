package dev.freshet.benchmarks;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.concurrent.Threads;
import dev.freshet.models.UnitVectors;
import dev.freshet.schemas.Vectors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An OpenAI-style embedding endpoint on loopback. Passages cost it little; queries go through the real model. */
final class QuickEmbeddings implements AutoCloseable {
    private static final String QUERY = "query: ";

    static {
        // Otherwise each response waits 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.daemon("embeddings"));
    private final HttpServer server;

    QuickEmbeddings(MadeUpCorpus corpus, BareModel model) {
        this(text -> text.startsWith(QUERY) ? model.embedQuery(text.substring(QUERY.length())) : corpus.vectorOf(text));
    }

    QuickEmbeddings(Function<String, float[]> vectors) {
        try {
            server =
                    HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", exchange -> answer(exchange, vectors));
        server.start();
    }

    /** Short, and with no meaning, for measures that a model has no part in. */
    static float[] randomVector(String text) {
        Random random = new Random(text.hashCode());
        float[] vector = new float[16];
        for (int i = 0; i < vector.length; i++) {
            vector[i] = (float) random.nextGaussian();
        }
        return UnitVectors.normalise(vector);
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    Map<String, ?> settings() {
        return Map.of("provider", "openai", "base-url", url(), "model", "quick", "query-prefix", QUERY);
    }

    private static void answer(HttpExchange exchange, Function<String, float[]> vectors) throws IOException {
        try (exchange) {
            JsonNode request = JsonMapper.shared().readTree(exchange.getRequestBody());
            boolean base64 = request.path("encoding_format").asString("").equals("base64");
            List<Map<String, ?>> data = new ArrayList<>();
            for (JsonNode input : request.path("input")) {
                float[] vector = vectors.apply(input.asString());
                data.add(Map.of(
                        "index",
                        data.size(),
                        "embedding",
                        base64 ? Vectors.toBytes(vector).array() : vector));
            }
            byte[] body = JsonMapper.shared().writeValueAsBytes(Map.of("data", data));
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        Threads.stop(threads);
    }
}
