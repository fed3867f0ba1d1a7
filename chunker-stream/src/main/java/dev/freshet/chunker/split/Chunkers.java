package dev.freshet.chunker.split;

import dev.freshet.models.TokenCounter;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.ChunkerSpec;
import dev.freshet.schemas.avro.EmbeddingSpec;
import java.util.List;

/** Makes the chunker that a generation names. */
public final class Chunkers {
    /** Rises when the same settings would give other passages. */
    public static final int VERSION = 1;

    private static final String STRUCTURE = "structure";
    private static final String RECURSIVE = "recursive";
    private static final String FIXED = "fixed";
    private static final String SEMANTIC = "semantic";
    private static final int MIN_TOKENS = 32;

    public static final List<String> STRATEGIES = List.of(STRUCTURE, RECURSIVE, FIXED, SEMANTIC);
    public static final ChunkerSpec DEFAULTS = new ChunkerSpec(VERSION, STRUCTURE, 256, 0);

    private Chunkers() {}

    /** @throws InvalidInputException naming the setting that cannot work, alone or with this model */
    public static void validate(ChunkerSpec spec, EmbeddingSpec embedding) {
        validate(spec, TokenCounters.of(embedding));
    }

    /** @throws InvalidInputException as {@link #validate} does */
    public static Chunker create(ChunkerSpec spec, TokenCounter tokens) {
        validate(spec, tokens);
        Sizing sizing = new Sizing(tokens, spec.getMaxTokens());
        return switch (spec.getStrategy()) {
            case RECURSIVE -> new WindowChunker(sizing, spec.getOverlapTokens(), WindowChunker.Cut.AT_STRONGEST_SEAM);
            case FIXED -> new WindowChunker(sizing, spec.getOverlapTokens(), WindowChunker.Cut.WHEN_FULL);
            case SEMANTIC -> new SemanticChunker(sizing);
            default -> new StructureChunker(sizing, Cohesion.BY_STRUCTURE);
        };
    }

    private static void validate(ChunkerSpec spec, TokenCounter tokens) {
        String strategy = spec.getStrategy();
        int size = spec.getMaxTokens();
        int overlap = spec.getOverlapTokens();
        if (!STRATEGIES.contains(strategy)) {
            throw new InvalidInputException("'chunker.strategy' is '%s'; it must be one of %s"
                    .formatted(strategy, String.join(", ", STRATEGIES)));
        }
        if (size < MIN_TOKENS) {
            throw new InvalidInputException(
                    "'chunker.max-tokens' is %d; it must be at least %d".formatted(size, MIN_TOKENS));
        }
        int limit = tokens.modelLimit().orElse(Integer.MAX_VALUE);
        if (size > limit) {
            throw new InvalidInputException(
                    "'chunker.max-tokens' is %d; the embedding model takes at most %d".formatted(size, limit));
        }
        if (overlap < 0 || overlap >= size) {
            throw new InvalidInputException(
                    "'chunker.overlap-tokens' is %d; it must be from 0 to %d, below the size of a chunk"
                            .formatted(overlap, size - 1));
        }
        if (overlap > 0 && !strategy.equals(RECURSIVE) && !strategy.equals(FIXED)) {
            throw new InvalidInputException("'chunker.overlap-tokens' is %d, but only the strategies %s and %s overlap"
                    .formatted(overlap, RECURSIVE, FIXED));
        }
    }
}
