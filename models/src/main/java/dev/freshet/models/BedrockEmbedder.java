package dev.freshet.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.freshet.models.EmbeddingException.Kind;
import dev.freshet.models.aws.Bedrock;
import dev.freshet.models.remote.CallFailure;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClient;
import software.amazon.awssdk.services.bedrockruntime.model.InvokeModelRequest;

/**
 * Amazon's Titan and Cohere's Embed on Bedrock.
 *
 * <p>It calls the SDK itself, because LangChain4j's classes retry, and cannot be cancelled.
 */
final class BedrockEmbedder extends RemoteEmbedder {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Set<Integer> TITAN_DIMENSIONS = Set.of(256, 512, 1024);
    private static final int COHERE_BATCH = 96;

    private final Duration timeout;
    /** Missing credentials fail calls, not start-up: the model may be only that of a generation kept for rollback. */
    private final CompletableFuture<BedrockRuntimeAsyncClient> client;

    BedrockEmbedder(EmbeddingSpec spec, EmbedderOptions options) {
        super(spec, options, isTitan(spec) ? 1 : COHERE_BATCH);
        if (!isTitan(spec) && !spec.getModel().contains("cohere.embed")) {
            throw new InvalidInputException(
                    "'embedding.model' is '%s'; on Bedrock it must be an amazon.titan-embed-text or cohere.embed model"
                            .formatted(spec.getModel()));
        }
        if (isTitan(spec) && spec.getDimensions() != null && !TITAN_DIMENSIONS.contains(spec.getDimensions())) {
            throw new InvalidInputException(
                    "'embedding.dimensions' is %d; Titan gives 256, 512 or 1024".formatted(spec.getDimensions()));
        }
        this.timeout = options.timeout();
        Bedrock bedrock =
                new Bedrock("embedding", spec.getRegion(), spec.getBaseUrl(), options.apiKey(), options.aws());
        this.client = CompletableFuture.supplyAsync(
                () -> bedrock.open(maxResponseBytes()), load -> new Thread(load, "model-loader").start());
    }

    private static boolean isTitan(EmbeddingSpec spec) {
        return spec.getModel().contains("titan-embed-text");
    }

    @Override
    List<List<Float>> call(Purpose purpose, List<String> inputs) {
        ObjectNode body = isTitan(spec) ? titanRequest(inputs.get(0)) : cohereRequest(purpose, inputs);
        InvokeModelRequest request = InvokeModelRequest.builder()
                .modelId(spec.getModel())
                .contentType("application/json")
                .accept("application/json")
                .body(SdkBytes.fromUtf8String(body.toString()))
                .build();
        try {
            return vectorsIn(JSON.readTree(
                    calls.await(() -> client().invokeModel(request), purpose == Purpose.QUERY ? QUERY_TIMEOUT : timeout)
                            .body()
                            .asByteArray()));
        } catch (ExecutionException e) {
            throw CallFailure.cause(e, AwsServiceException.class)
                    .map(refusal -> classify(refusal, inputs))
                    .orElseGet(() -> HttpFailures.unanswered("Bedrock", CallFailure.behind(e)));
        } catch (CallFailure e) {
            throw HttpFailures.unanswered("Bedrock", e);
        } catch (IOException e) {
            throw misconfigured("did not answer in Bedrock's format; check 'embedding.base-url'");
        }
    }

    private ObjectNode titanRequest(String input) {
        ObjectNode request = JSON.createObjectNode().put("inputText", input);
        return spec.getDimensions() == null ? request : request.put("dimensions", spec.getDimensions());
    }

    private ObjectNode cohereRequest(Purpose purpose, List<String> inputs) {
        ObjectNode request = JSON.createObjectNode();
        inputs.forEach(request.putArray("texts")::add);
        if (purpose == Purpose.QUERY) {
            request.put("input_type", "search_query");
        } else {
            request.put("input_type", "search_document").put("truncate", "NONE");
        }
        return spec.getDimensions() == null ? request : request.put("output_dimension", spec.getDimensions());
    }

    private List<List<Float>> vectorsIn(JsonNode response) {
        if (isTitan(spec)) {
            return List.of(numbers(response.path("embedding")));
        }
        JsonNode vectors = response.path("embeddings");
        // Embed v4 may group them by number type.
        return (vectors.isObject() ? vectors.path("float") : vectors)
                .valueStream()
                .map(BedrockEmbedder::numbers)
                .toList();
    }

    private static List<Float> numbers(JsonNode vector) {
        return vector.valueStream()
                .map(value -> value.isNumber() ? value.floatValue() : Float.NaN)
                .toList();
    }

    private static EmbeddingException classify(AwsServiceException refusal, List<String> inputs) {
        int status = refusal.statusCode();
        if (status == 401 || status == 403) {
            return new EmbeddingException(
                    Kind.MISCONFIGURED, "The embedding endpoint answered %d: %s".formatted(status, Bedrock.DENIED));
        }
        HttpHeaders headers =
                HttpHeaders.of(refusal.awsErrorDetails().sdkHttpResponse().headers(), (name, value) -> true);
        String said = String.valueOf(refusal.awsErrorDetails().errorMessage());
        return HttpFailures.classify(status, headers, said, inputs.toString(), Instant.now());
    }

    private BedrockRuntimeAsyncClient client() {
        try {
            return client.join();
        } catch (CompletionException e) {
            throw misconfigured(CallFailure.cause(e, InvalidInputException.class)
                    .map(problem -> "cannot be used: " + problem.getMessage())
                    .orElse("cannot be used: the AWS SDK did not start"));
        }
    }

    @Override
    public void close() {
        super.close();
        BedrockRuntimeAsyncClient opened =
                client.exceptionally(neverOpened -> null).join();
        if (opened != null) {
            opened.close();
        }
    }
}
