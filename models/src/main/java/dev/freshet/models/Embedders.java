package dev.freshet.models;

import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.EmbeddingSpec;

/** Opens the embedder that a generation names. */
public final class Embedders {
    public static final String BUILTIN = "builtin";
    public static final String LOCAL = "local";
    public static final String OPENAI = "openai";
    public static final String BEDROCK = "bedrock";
    public static final String BUILTIN_MODEL = "bge-small-en-v1.5-q";

    private Embedders() {}

    /**
     * Returns at once. A model that runs in this process is loaded in the background.
     *
     * @throws InvalidInputException naming the setting that cannot work
     */
    public static Embedder open(EmbeddingSpec spec, EmbedderOptions options) {
        Integer dimensions = spec.getDimensions();
        if (dimensions != null && (dimensions < 1 || dimensions > Vectors.MAX_DIMENSIONS)) {
            throw new InvalidInputException("'embedding.dimensions' is %d; it must be from 1 to %d"
                    .formatted(dimensions, Vectors.MAX_DIMENSIONS));
        }
        return switch (spec.getProvider()) {
            case BUILTIN, LOCAL -> new LocalEmbedder(spec, options);
            case OPENAI -> new OpenAiEmbedder(spec, options);
            case BEDROCK -> new BedrockEmbedder(spec, options);
            default ->
                throw new InvalidInputException("'embedding.provider' is '%s'; it must be '%s', '%s', '%s' or '%s'"
                        .formatted(spec.getProvider(), BUILTIN, LOCAL, OPENAI, BEDROCK));
        };
    }

    /**
     * Blocks until a local model's files are on this machine.
     *
     * @throws InvalidInputException if they cannot be had, or are of a model that is not supported
     */
    public static void fetch(EmbeddingSpec spec) {
        if (spec.getProvider().equals(LOCAL)) {
            ModelCard.of(spec);
            ModelCard.filesOf(spec).weights();
        }
    }

    /** What {@link Embedder#id()} will be. It leaves the URL out, so a model can move without a rebuild. */
    public static String id(EmbeddingSpec spec) {
        String id = spec.getProvider() + "/" + spec.getModel();
        return spec.getDimensions() == null ? id : id + "@" + spec.getDimensions();
    }
}
