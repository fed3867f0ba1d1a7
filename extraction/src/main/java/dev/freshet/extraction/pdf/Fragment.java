package dev.freshet.extraction.pdf;

import org.jspecify.annotations.Nullable;

/**
 * Glyphs that were drawn next to each other. Measures are in points, from the page's top left.
 *
 * @param y of the baseline
 * @param order its place among the page's fragments, as they were drawn
 * @param table the ruled table that it stands for, if it is no text of its own
 */
record Fragment(
        String text,
        float left,
        float right,
        float y,
        float size,
        boolean monospaced,
        boolean bold,
        int order,
        @Nullable Table table) {
    float width() {
        return right - left;
    }
}
