package dev.freshet.models.rerank;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The settings of a rerank model. */
public sealed interface RerankSpec {
    int CANDIDATES = 30;

    /** How many passages a search should have scored. */
    int candidates();

    /** For scoring all passages of one search. */
    Duration timeout();

    /** The cross-encoder that comes with Freshet. */
    record Builtin(int candidates, Duration timeout) implements RerankSpec {
        public static final int CANDIDATES = 16;
    }

    /**
     * A cross-encoder in this process.
     *
     * @param model a name on the hub, or the absolute path of a folder
     * @param maxTokens for the query and one passage together
     */
    record Local(String model, int maxTokens, int candidates, Duration timeout) implements RerankSpec {}

    /** An endpoint that speaks Cohere's rerank API. */
    record Cohere(String baseUrl, String model, @Nullable String apiKey, int candidates, Duration timeout)
            implements RerankSpec {
        public static final Duration TIMEOUT = Duration.ofSeconds(3);

        @Override
        public String toString() {
            return "Cohere[baseUrl=%s, model=%s, apiKey=%s, candidates=%d, timeout=%s]"
                    .formatted(baseUrl, model, apiKey == null ? "none" : "hidden", candidates, timeout);
        }
    }

    /**
     * A cross-encoder in this process, from nothing but its ONNX file and its tokenizer.
     *
     * @param maxTokens for the query and one passage together
     */
    record Onnx(Path folder, int maxTokens, int candidates, Duration timeout) implements RerankSpec {
        public static final int MAX_TOKENS = 512;
        public static final Duration TIMEOUT = Duration.ofSeconds(10);
    }
}
