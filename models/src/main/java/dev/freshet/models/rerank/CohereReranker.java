package dev.freshet.models.rerank;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.freshet.models.remote.CallFailure;
import dev.freshet.models.remote.Calls;
import dev.freshet.models.remote.Endpoints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Cohere's rerank API, and look-alikes. It sends only the three fields that they all accept. */
final class CohereReranker implements Reranker {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String FORMAT = "did not answer in Cohere's format; check 'rerank.base-url'";
    /** Some servers echo the passages. */
    private static final long RESPONSE_BYTES = 16 << 20;

    private final RerankSpec.Cohere spec;
    private final String url;
    private final Map<String, List<String>> headers = new HashMap<>();
    private final Calls calls = new Calls(RESPONSE_BYTES);

    CohereReranker(RerankSpec.Cohere spec) {
        this.spec = spec;
        this.url = Endpoints.checkedUrl("rerank", spec.baseUrl()).replaceFirst("(?<!/)(/rerank)?/?$", "/rerank");
        headers.put("Content-Type", List.of("application/json"));
        String key = Endpoints.checkedKey("rerank", spec.apiKey());
        if (key != null) {
            headers.put("Authorization", List.of("Bearer " + key));
        }
    }

    @Override
    public double[] score(String query, List<String> passages) {
        if (passages.isEmpty()) {
            return new double[0];
        }
        double[] scores = inOrder(results(call(query, passages)), passages.size());
        boolean bounded = Arrays.stream(scores).allMatch(score -> score >= 0 && score <= 1);
        return bounded ? scores : Arrays.stream(scores).map(Rerankers::squash).toArray();
    }

    private JsonNode call(String query, List<String> passages) {
        ObjectNode request = JSON.createObjectNode().put("model", spec.model()).put("query", query);
        passages.forEach(request.putArray("documents")::add);
        try {
            Calls.Response response = calls.send(Endpoints.post(url, headers, request.toString()), spec.timeout());
            int status = response.status();
            if (status / 100 != 2) {
                throw failure("answered %d: %s".formatted(status, Endpoints.advice("rerank", status)));
            }
            return JSON.readTree(response.body());
        } catch (CallFailure e) {
            throw failure(String.valueOf(e.getMessage()));
        } catch (JsonProcessingException e) {
            throw failure(FORMAT);
        }
    }

    /** Cohere and Jina say {@code results}, and Voyage says {@code data}. */
    private JsonNode results(JsonNode response) {
        return Stream.of(response.path("results"), response.path("data"), response)
                .filter(JsonNode::isArray)
                .findFirst()
                .orElseThrow(() -> failure(FORMAT));
    }

    private double[] inOrder(JsonNode results, int count) {
        if (results.size() != count) {
            throw failure("returned %d scores for %d passages".formatted(results.size(), count));
        }
        double[] scores = new double[count];
        boolean[] seen = new boolean[count];
        for (JsonNode result : results) {
            JsonNode score = result.has("relevance_score") ? result.path("relevance_score") : result.path("score");
            if (!result.path("index").isInt() || !score.isNumber()) {
                throw failure(FORMAT);
            }
            int index = result.path("index").intValue();
            if (index < 0 || index >= count || seen[index]) {
                throw failure("returned a repeated or unknown index, %d".formatted(index));
            }
            seen[index] = true;
            scores[index] = score.doubleValue();
        }
        return scores;
    }

    private RerankException failure(String problem) {
        return new RerankException("The rerank model '%s' %s".formatted(spec.model(), problem));
    }

    @Override
    public void close() {
        calls.close();
    }
}
