package dev.freshet.models;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.langchain4j.model.openai.internal.OpenAiClient;
import dev.langchain4j.model.openai.internal.embedding.Embedding;
import dev.langchain4j.model.openai.internal.embedding.EmbeddingRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Any endpoint that speaks OpenAI's embeddings API.
 *
 * <p>It uses the client beneath LangChain4j's model class, because that class drops each vector's index.
 */
final class OpenAiEmbedder implements Embedder {
    private static final int BATCH_SIZE = 32;
    private static final int CONCURRENCY = 4;
    private static final Duration QUERY_TIMEOUT = Duration.ofSeconds(2);
    /** About 500 tokens of Chinese, and fewer of English: within the limit of nearly any model. */
    private static final int QUERY_BYTES = 1500;
    /** The widest vector, with every number indented on a line of its own. */
    private static final long VECTOR_JSON_BYTES = Vectors.MAX_DIMENSIONS * 40L;

    private final EmbeddingSpec spec;
    private final EmbedderOptions options;
    private final HttpTransport transport;
    private final OpenAiClient passageClient;
    private final OpenAiClient queryClient;
    /** Zero until it is known. */
    private final AtomicInteger dimensions;

    OpenAiEmbedder(EmbeddingSpec spec, EmbedderOptions options) {
        if (spec.getModel().isBlank()) {
            throw new InvalidInputException("'embedding.model' is needed with the provider 'openai'");
        }
        this.spec = spec;
        this.options = options;
        this.dimensions = new AtomicInteger(requireNonNullElse(spec.getDimensions(), 0));
        this.transport = new HttpTransport((1 << 20) + batchSize() * VECTOR_JSON_BYTES);
        this.passageClient = client(options.timeout());
        this.queryClient = client(QUERY_TIMEOUT);
    }

    private OpenAiClient client(Duration timeout) {
        return OpenAiClient.builder()
                .httpClientBuilder(transport.withTimeout(timeout))
                .baseUrl(checkedUrl(requireNonNullElse(spec.getBaseUrl(), "")))
                .apiKey(checkedKey(requireNonNullElse(options.apiKey(), "").strip()))
                .userAgent("freshet")
                .build();
    }

    /** There is no default: text leaves the machine only for a destination that the configuration names. */
    private static String checkedUrl(String url) {
        String problem = "'embedding.base-url' must be an http or https URL with no password or query,"
                + " such as https://api.openai.com/v1";
        try {
            URI uri = new URI(url);
            boolean http = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
            if (!http || uri.getHost() == null || uri.getUserInfo() != null || uri.getQuery() != null) {
                throw new InvalidInputException(problem);
            }
            return url;
        } catch (URISyntaxException e) {
            throw new InvalidInputException(problem);
        }
    }

    /** The JDK would refuse such a key too, but would quote it. */
    private static @Nullable String checkedKey(String key) {
        if (key.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw new InvalidInputException("'embedding.api-key' has a character that cannot go in an HTTP header");
        }
        return key.isEmpty() ? null : key;
    }

    @Override
    public String id() {
        return Embedders.id(spec);
    }

    @Override
    public int batchSize() {
        return requireNonNullElse(options.batchSize(), BATCH_SIZE);
    }

    @Override
    public int concurrency() {
        return requireNonNullElse(options.concurrency(), CONCURRENCY);
    }

    @Override
    public List<float[]> embedPassages(List<String> passages) {
        List<String> inputs =
                passages.stream().map(text -> spec.getPassagePrefix() + text).toList();
        List<float[]> vectors = new ArrayList<>(inputs.size());
        for (List<String> batch : Batches.of(inputs, batchSize())) {
            vectors.addAll(call(passageClient, batch));
        }
        return vectors;
    }

    @Override
    public float[] embedQuery(String query) {
        return call(queryClient, List.of(spec.getQueryPrefix() + Limits.cut(query, QUERY_BYTES)))
                .get(0);
    }

    private List<float[]> call(OpenAiClient client, List<String> inputs) {
        List<Embedding> results = request(client, inputs);
        if (results.size() != inputs.size()) {
            throw misconfigured("returned %d vectors for %d texts".formatted(results.size(), inputs.size()));
        }
        float[][] vectors = new float[inputs.size()][];
        for (int position = 0; position < vectors.length; position++) {
            Embedding result = results.get(position);
            int index = requireNonNullElse(result.index(), position);
            if (index < 0 || index >= vectors.length || vectors[index] != null) {
                throw misconfigured("returned a repeated or unknown index, %d".formatted(index));
            }
            vectors[index] = vector(requireNonNullElse(result.embedding(), List.of()));
        }
        return List.of(vectors);
    }

    private List<Embedding> request(OpenAiClient client, List<String> inputs) {
        EmbeddingRequest request = EmbeddingRequest.builder()
                .model(spec.getModel())
                .dimensions(spec.getDimensions())
                .input(inputs)
                .build();
        try {
            return List.copyOf(client.embedding(request).execute().data());
        } catch (EmbeddingException e) {
            throw e;
        } catch (RuntimeException e) {
            // A parser's message quotes the response, so it goes no further.
            throw hasNonNumber(e)
                    ? UnitVectors.notFinite()
                    : misconfigured("did not answer in OpenAI's format; check 'embedding.base-url'");
        }
    }

    /** JSON has no NaN, so servers write a bare NaN or null. One such passage must not stop all others. */
    private static boolean hasNonNumber(RuntimeException failure) {
        if (!(failure.getCause() instanceof JsonProcessingException json)) {
            return false;
        }
        String message = String.valueOf(json.getOriginalMessage());
        return message.startsWith("Non-standard token") || message.contains("VALUE_NULL");
    }

    private float[] vector(List<Float> values) {
        int size = values.size();
        if (size == 0 || size > Vectors.MAX_DIMENSIONS) {
            throw misconfigured(
                    "returned %d dimensions; Freshet takes 1 to %d".formatted(size, Vectors.MAX_DIMENSIONS));
        }
        int expected = dimensions.updateAndGet(known -> known == 0 ? size : known);
        if (size != expected) {
            throw misconfigured("returned %d dimensions instead of %d".formatted(size, expected));
        }
        float[] vector = new float[size];
        for (int i = 0; i < size; i++) {
            vector[i] = requireNonNullElse(values.get(i), Float.NaN);
        }
        return UnitVectors.normalise(vector);
    }

    private EmbeddingException misconfigured(String problem) {
        return new EmbeddingException(
                Kind.MISCONFIGURED, "The embedding endpoint for '%s' %s".formatted(spec.getModel(), problem));
    }

    @Override
    public void close() {
        transport.close();
    }
}
