package dev.freshet.models;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.freshet.models.remote.Endpoints;
import dev.freshet.schemas.avro.EmbeddingSpec;
import dev.langchain4j.model.openai.internal.OpenAiClient;
import dev.langchain4j.model.openai.internal.embedding.Embedding;
import dev.langchain4j.model.openai.internal.embedding.EmbeddingRequest;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Any endpoint that speaks OpenAI's embeddings API.
 *
 * <p>It uses the client beneath LangChain4j's model class, because that class drops each vector's index.
 */
final class OpenAiEmbedder extends RemoteEmbedder {
    private final OpenAiClient passageClient;
    private final OpenAiClient queryClient;

    OpenAiEmbedder(EmbeddingSpec spec, EmbedderOptions options) {
        super(spec, options, Integer.MAX_VALUE);
        this.passageClient = client(options, options.timeout());
        this.queryClient = client(options, QUERY_TIMEOUT);
    }

    private OpenAiClient client(EmbedderOptions options, Duration timeout) {
        return OpenAiClient.builder()
                .httpClientBuilder(new HttpTransport(calls, timeout))
                .baseUrl(Endpoints.checkedUrl("embedding", spec.getBaseUrl()))
                .apiKey(Endpoints.checkedKey("embedding", options.apiKey()))
                .userAgent("freshet")
                .build();
    }

    @Override
    List<List<Float>> call(Purpose purpose, List<String> inputs) {
        List<Embedding> results = request(purpose == Purpose.QUERY ? queryClient : passageClient, inputs);
        SortedMap<Integer, List<Float>> vectors = new TreeMap<>();
        for (Embedding result : results) {
            int index = requireNonNullElse(result.index(), vectors.size());
            if (index < 0 || index >= results.size() || vectors.containsKey(index)) {
                throw misconfigured("returned a repeated or unknown index, %d".formatted(index));
            }
            vectors.put(index, requireNonNullElse(result.embedding(), List.of()));
        }
        return List.copyOf(vectors.values());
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
}
