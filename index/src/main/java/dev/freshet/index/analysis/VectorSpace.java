package dev.freshet.index.analysis;

import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Vector;
import java.util.Optional;

/** The model and dimension of an index's vectors. The first vector that is stored settles them. */
public record VectorSpace(String model, int dimension) {

    public static VectorSpace of(Vector vector) {
        return new VectorSpace(vector.getModel(), vector.getValues().remaining() / Float.BYTES);
    }

    /** Why no index can store this vector. */
    public static Optional<String> flawOf(Vector vector) {
        float[] values = Vectors.toFloats(vector.getValues());
        if (values.length > Vectors.MAX_DIMENSIONS) {
            return Optional.of(
                    "The vector has %d dimensions; the limit is %d".formatted(values.length, Vectors.MAX_DIMENSIONS));
        }
        return hasDirection(length(values))
                ? Optional.empty()
                : Optional.of("The vector is empty, all zeros or not a number");
    }

    /** The values of a vector that has no flaw, at unit length. */
    public static float[] valuesOf(Vector vector) {
        return unit(Vectors.toFloats(vector.getValues()));
    }

    /** Why this vector does not belong with the others. */
    public Optional<String> mismatchOf(Vector vector) {
        VectorSpace other = of(vector);
        return equals(other)
                ? Optional.empty()
                : Optional.of("The vector is of %s, but the index holds those of %s".formatted(other, this));
    }

    /**
     * The query at unit length, so that its dot products are cosines.
     *
     * @throws IllegalArgumentException if it cannot be compared with the vectors of this space
     */
    public float[] query(float[] query) {
        if (query.length != dimension) {
            throw new IllegalArgumentException(
                    "The query has %d dimensions, but the index holds vectors of %s".formatted(query.length, this));
        }
        return unit(query);
    }

    @Override
    public String toString() {
        return "%s (%d dimensions)".formatted(model, dimension);
    }

    private static float[] unit(float[] values) {
        double length = length(values);
        if (!hasDirection(length)) {
            throw new IllegalArgumentException("The vector is all zeros or not a number");
        }
        float[] unit = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            unit[i] = (float) (values[i] / length);
        }
        return unit;
    }

    private static double length(float[] values) {
        double squares = 0;
        for (double value : values) {
            squares += value * value;
        }
        return Math.sqrt(squares);
    }

    private static boolean hasDirection(double length) {
        return length > 0 && Double.isFinite(length);
    }
}
