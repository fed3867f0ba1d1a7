package dev.freshet.models;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An OpenAI embeddings endpoint on loopback, running once made. Texts that share words get nearby vectors. */
public final class FakeEmbeddingServer implements AutoCloseable {
    static {
        // Otherwise each response waits 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    private record Reply(int status, Map<String, String> headers, String body) {}

    private volatile int dimensions;
    private final Queue<List<String>> requests = new ConcurrentLinkedQueue<>();
    private final Queue<Reply> scripted = new ConcurrentLinkedQueue<>();
    private final Set<String> rejected = ConcurrentHashMap.newKeySet();
    private volatile CountDownLatch gate = new CountDownLatch(0);
    private volatile Headers lastHeaders = new Headers();
    private HttpServer server;
    private ExecutorService handlers;
    private int port;

    /** As a provider does that puts another model behind the same name. */
    public void changeDimensions(int others) {
        dimensions = others;
    }

    public FakeEmbeddingServer(int dimensions) {
        this.dimensions = dimensions;
        start();
    }

    /** Listens again on the same port. Does nothing while running. */
    public synchronized void start() {
        if (server != null) {
            return;
        }
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        port = server.getAddress().getPort();
        handlers = Executors.newCachedThreadPool();
        server.setExecutor(handlers);
        server.createContext("/v1/embeddings", this::handle);
        server.start();
    }

    /** Drops open connections and refuses new ones. */
    public synchronized void stop() {
        if (server != null) {
            server.stop(0);
            handlers.shutdownNow();
            server = null;
        }
    }

    public synchronized String baseUrl() {
        return "http://127.0.0.1:" + port + "/v1";
    }

    /** A spec that points here. */
    public EmbeddingSpec spec() {
        return new EmbeddingSpec(Embedders.OPENAI, "fake-" + dimensions, baseUrl(), null, null, null, "", "", null);
    }

    /** Every text received, in order: also those of calls that are stalled or that failed. */
    public List<String> inputs() {
        return requests.stream().flatMap(List::stream).toList();
    }

    /** The same texts, call by call. */
    public List<List<String>> requests() {
        return List.copyOf(requests);
    }

    /** Null when the last call had none. */
    public String lastAuthorization() {
        return lastHeader("Authorization");
    }

    public String lastHeader(String name) {
        return lastHeaders.getFirst(name);
    }

    /** Holds every call, queries too, until {@link #release()}. */
    public synchronized void stall() {
        if (gate.getCount() == 0) {
            gate = new CountDownLatch(1);
        }
    }

    public void release() {
        gate.countDown();
    }

    /** @param retryAfter null for no header */
    public void failNext(int count, int status, Duration retryAfter) {
        Map<String, String> headers = retryAfter == null
                ? Map.of()
                : Map.of(
                        "Retry-After", Long.toString(retryAfter.plusMillis(999).toSeconds()),
                        "retry-after-ms", Long.toString(retryAfter.toMillis()));
        for (int i = 0; i < count; i++) {
            replyNext(status, headers, "{\"error\":{\"message\":\"Scripted failure\"}}");
        }
    }

    public void replyNext(int status, Map<String, String> headers, String body) {
        scripted.add(new Reply(status, headers, body));
    }

    /** From now on a call with such a text gets 400, in a message that quotes the text as real providers do. */
    public void rejectInputsContaining(String marker) {
        rejected.add(marker);
    }

    public void acceptAll() {
        rejected.clear();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode request = JSON.readTree(exchange.getRequestBody().readAllBytes());
            List<String> texts = new ArrayList<>();
            request.path("input").forEach(text -> texts.add(text.asText()));
            lastHeaders = exchange.getRequestHeaders();
            requests.add(List.copyOf(texts));
            gate.await();
            Reply reply = scripted.poll();
            if (reply == null) {
                reply = answer(texts, request.path("dimensions").asInt(dimensions));
            }
            byte[] body = reply.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            reply.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(reply.status(), body.length);
            exchange.getResponseBody().write(body);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Reply answer(List<String> texts, int size) throws IOException {
        for (String text : texts) {
            if (rejected.stream().anyMatch(text::contains)) {
                Object error = Map.of("error", Map.of("message", "Cannot embed: " + text));
                return new Reply(400, Map.of(), JSON.writeValueAsString(error));
            }
        }
        List<?> data = IntStream.range(0, texts.size())
                .mapToObj(i -> Map.of("object", "embedding", "index", i, "embedding", bagOfWords(texts.get(i), size)))
                .toList();
        return new Reply(200, Map.of(), JSON.writeValueAsString(Map.of("object", "list", "data", data)));
    }

    private static float[] bagOfWords(String text, int size) {
        float[] vector = new float[size];
        // A text with no words still needs a direction.
        vector[0] = 0.01f;
        WORD.matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .forEach(word -> vector[Math.floorMod((word.group().hashCode() * 0x9E3779B9) >>> 8, size)]++);
        return vector;
    }

    @Override
    public void close() {
        stop();
    }
}
