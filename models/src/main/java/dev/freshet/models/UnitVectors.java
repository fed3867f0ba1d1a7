package dev.freshet.models;

import dev.freshet.models.EmbeddingException.Kind;

/** The last step of every embedder. */
public final class UnitVectors {
    private UnitVectors() {}

    /** Scales in place. A vector with no direction would spoil an index, so its text is rejected. */
    public static float[] normalise(float[] vector) {
        double squares = 0;
        for (float value : vector) {
            squares += (double) value * value;
        }
        if (!Double.isFinite(squares)) {
            throw notFinite();
        }
        if (squares == 0) {
            throw new EmbeddingException(Kind.REJECTED, "The model returned a vector of zeros");
        }
        double length = Math.sqrt(squares);
        for (int i = 0; i < vector.length; i++) {
            vector[i] = (float) (vector[i] / length);
        }
        return vector;
    }

    static EmbeddingException notFinite() {
        return new EmbeddingException(Kind.REJECTED, "The model returned a vector with NaN or infinity in it");
    }
}
