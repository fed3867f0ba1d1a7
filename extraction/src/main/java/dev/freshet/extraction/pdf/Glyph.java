package dev.freshet.extraction.pdf;

/**
 * One character on a page that has been turned upright. Measures are in points, from the top left.
 *
 * @param y of the baseline
 */
record Glyph(String text, float left, float right, float y, float size, Face face) {
    float middle() {
        return (left + right) / 2;
    }
}
