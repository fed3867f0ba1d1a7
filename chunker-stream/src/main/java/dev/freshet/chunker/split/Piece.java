package dev.freshet.chunker.split;

/**
 * Text that is not cut any further. A passage is a run of pieces.
 *
 * @param seam what lies between it and the piece before
 * @param lead what a passage that starts here repeats first
 */
record Piece(int start, int end, int tokens, Boundary seam, RepeatedHeader lead) {}
