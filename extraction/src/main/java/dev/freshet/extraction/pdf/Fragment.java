package dev.freshet.extraction.pdf;

/**
 * Glyphs that were drawn next to each other. Measures are in points, from the page's top left.
 *
 * @param y of the baseline
 * @param order its place among the page's fragments, as they were drawn
 */
record Fragment(String text, float left, float right, float y, float size, boolean monospaced, int order) {
    float width() {
        return right - left;
    }
}
