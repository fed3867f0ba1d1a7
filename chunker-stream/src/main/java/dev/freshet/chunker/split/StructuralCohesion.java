package dev.freshet.chunker.split;

import java.util.List;

/**
 * Joins across the worst seams first, and orders equal seams by a hash of the text that follows them.
 *
 * <p>Filling passages from the top would let one added sentence shift every later boundary. A rank that depends on
 * content and not on position keeps the boundaries away from an edit where they were.
 */
final class StructuralCohesion implements Cohesion {
    /** Only the first words count, so that most edits of a paragraph leave its rank alone. */
    private static final int HEAD_CHARS = 32;

    @Override
    public Boundary grain() {
        return Boundary.ITEM;
    }

    @Override
    public long[] ranks(String text, List<Piece> pieces) {
        return pieces.stream().mapToLong(piece -> rank(text, piece)).toArray();
    }

    private static long rank(String text, Piece piece) {
        long head = hash(text, piece.start(), Math.min(text.length(), piece.start() + HEAD_CHARS));
        // Decides between rows and log lines that all start alike.
        long whole = hash(text, piece.start(), piece.end());
        return ((long) piece.seam().strength() << 48) | (head << 24) | whole;
    }

    /** 24 bits. */
    private static long hash(String text, int start, int end) {
        long hash = 0;
        for (int i = start; i < end; i++) {
            hash = (hash + text.charAt(i)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash >>> 40;
    }
}
