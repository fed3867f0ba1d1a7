package dev.freshet.models.rerank;

import dev.freshet.schemas.InvalidInputException;

/** Opens the rerank model that the configuration names. */
public final class Rerankers {
    public static final String BUILTIN = "builtin";
    public static final String LOCAL = "local";
    public static final String NONE = "none";
    public static final String COHERE = "cohere";
    public static final String ONNX = "onnx";

    private Rerankers() {}

    /**
     * A local model is fetched if need be, and loaded and tried at once.
     *
     * @throws InvalidInputException naming the setting that cannot work
     * @throws RerankException if the built-in model is missing
     */
    public static Reranker open(RerankSpec spec) {
        if (spec instanceof RerankSpec.Builtin builtin) {
            return BuiltinReranker.open(builtin);
        }
        if (spec instanceof RerankSpec.Local local) {
            return LocalReranker.open(local);
        }
        return spec instanceof RerankSpec.Onnx export
                ? LocalReranker.open(export)
                : new CohereReranker((RerankSpec.Cohere) spec);
    }

    /** Maps a logit into 0 to 1, keeping order. */
    static double squash(double logit) {
        return 1 / (1 + Math.exp(-logit));
    }
}
