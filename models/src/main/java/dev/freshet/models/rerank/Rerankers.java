package dev.freshet.models.rerank;

import dev.freshet.schemas.InvalidInputException;

/** Opens the rerank model that the configuration names. */
public final class Rerankers {
    public static final String COHERE = "cohere";
    public static final String ONNX = "onnx";

    private Rerankers() {}

    /**
     * Makes no network call. A local model is loaded and tried at once.
     *
     * @throws InvalidInputException naming the setting that cannot work
     */
    public static Reranker open(RerankSpec spec) {
        return spec instanceof RerankSpec.Onnx local
                ? new OnnxReranker(local)
                : new CohereReranker((RerankSpec.Cohere) spec);
    }

    /** Maps a logit into 0 to 1, keeping order. */
    static double squash(double logit) {
        return 1 / (1 + Math.exp(-logit));
    }
}
