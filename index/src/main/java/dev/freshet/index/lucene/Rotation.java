package dev.freshet.index.lucene;

import java.util.Arrays;
import java.util.Random;

/**
 * A fixed random rotation: sign flips, then a Hadamard transform. It keeps dot products, and spreads any vector evenly
 * over its dimensions, so that each sign says as much as the next. Thread-safe.
 */
final class Rotation {
    private final float[] factors;
    private final int width;

    Rotation(int dimension) {
        width = Math.max(Long.SIZE, Integer.highestOneBit(2 * dimension - 1));
        factors = new float[dimension];
        Random random = new Random(1);
        for (int i = 0; i < dimension; i++) {
            factors[i] = (float) ((random.nextBoolean() ? 1 : -1) / Math.sqrt(width));
        }
    }

    /** The dimension of what it gives: a power of two, and at least 64. */
    int width() {
        return width;
    }

    /** Rotates the difference of two vectors into {@code out}. */
    void apply(float[] vector, float[] origin, float[] out) {
        for (int i = 0; i < factors.length; i++) {
            out[i] = (vector[i] - origin[i]) * factors[i];
        }
        Arrays.fill(out, factors.length, width, 0);
        for (int half = 1; half < width; half *= 2) {
            for (int block = 0; block < width; block += 2 * half) {
                for (int i = block; i < block + half; i++) {
                    float left = out[i];
                    float right = out[i + half];
                    out[i] = left + right;
                    out[i + half] = left - right;
                }
            }
        }
    }
}
