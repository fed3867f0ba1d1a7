package dev.freshet.models;

import java.nio.FloatBuffer;

/** How the states of a text's tokens become one vector. */
enum Pooling {
    FIRST,
    MEAN,
    MAX;

    /** Up to its length, since every vector is scaled afterwards. */
    float[] of(OnnxEncoder.Output states) {
        FloatBuffer values = states.values();
        float[] vector = new float[states.shape().get(states.shape().size() - 1).intValue()];
        float[] token = new float[vector.length];
        values.get(vector);
        while (this != FIRST && values.hasRemaining()) {
            values.get(token);
            for (int i = 0; i < vector.length; i++) {
                vector[i] = this == MAX ? Math.max(vector[i], token[i]) : vector[i] + token[i];
            }
        }
        return vector;
    }
}
