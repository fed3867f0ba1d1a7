package dev.freshet.chunker.split;

import dev.freshet.models.TokenCounter;

/** How passages are measured, and how large they may be with their title and section path. */
record Sizing(TokenCounter tokens, int maxTokens) {
    private static final int WHOLE_BLOCK_TOKENS = 500;

    /** The size up to which a code block or table stays whole. An unknown model is trusted with no more than was set. */
    int wholeBlockTokens() {
        return Math.max(
                maxTokens, Math.min(WHOLE_BLOCK_TOKENS, tokens.modelLimit().orElse(0)));
    }
}
