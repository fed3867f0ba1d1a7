package dev.freshet.chunker.split;

import dev.freshet.models.Embedder;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Vectors;
import java.util.Arrays;
import java.util.List;

/** Joins the most alike sentences first, and never joins across a dip in likeness deep enough to be a new topic. */
record TopicalCohesion(Embedder model) implements Cohesion {
    /** Sentences compared on each side of a seam. One alone is too noisy. */
    private static final int REACH = 2;
    /** How much less alike than each side is within itself. A fixed level would not do, since it varies by subject. */
    private static final double SHIFT_DEPTH = 0.12;
    /** Fits the model even at one token a byte. */
    private static final int SENTENCE_BYTES = 500;

    @Override
    public Boundary grain() {
        return Boundary.SENTENCE;
    }

    @Override
    public long[] ranks(String text, List<Piece> pieces) {
        long[] ranks = new long[pieces.size()];
        if (pieces.size() <= 2) {
            return ranks;
        }
        List<float[]> vectors = model.embedPassages(pieces.stream()
                .map(piece -> Limits.cut(text.substring(piece.start(), piece.end()), SENTENCE_BYTES))
                .toList());
        double[] likeness = likeness(vectors);
        for (int i = 1; i < ranks.length; i++) {
            Boundary seam = pieces.get(i).seam();
            if (seam.strength() < Boundary.SENTENCE.strength()) {
                // The parts of a long sentence, and the lines of code and tables, come together first.
                ranks[i] = Long.MIN_VALUE + seam.strength();
            } else {
                ranks[i] = isShift(vectors, likeness, i) ? NEVER : Math.round(-likeness[i] * 1000);
            }
        }
        return ranks;
    }

    private static boolean isShift(List<float[]> vectors, double[] likeness, int i) {
        if (i < REACH || i > likeness.length - REACH) {
            return false;
        }
        double before = Vectors.dot(vectors.get(i - 2), vectors.get(i - 1));
        double after = Vectors.dot(vectors.get(i), vectors.get(i + 1));
        boolean dip = likeness[i] < likeness[i - 1] && likeness[i] <= likeness[i + 1];
        return dip && (before + after) / 2 - likeness[i] > SHIFT_DEPTH;
    }

    /** For the seam before each sentence, the mean cosine between the sentences on its two sides. */
    private static double[] likeness(List<float[]> vectors) {
        double[] likeness = new double[vectors.size()];
        Arrays.setAll(
                likeness,
                i -> vectors.subList(Math.max(0, i - REACH), i).stream()
                        .flatMapToDouble(before -> vectors.subList(i, Math.min(vectors.size(), i + REACH)).stream()
                                .mapToDouble(after -> Vectors.dot(before, after)))
                        .average()
                        .orElse(1));
        return likeness;
    }
}
