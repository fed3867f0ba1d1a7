package dev.freshet.index.lucene;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.VectorUtil;

/**
 * One segment's vectors at a bit a dimension, on the heap. It tells how near a query each can be at most, for a tenth of
 * what comparing them costs. Thread-safe.
 *
 * <p>The estimate and its error are RaBitQ's (Gao and Long, 2024). Lucene has its like only from version 10, which
 * needs Java 21.
 */
final class Sketch {
    /** In standard errors. A vector exceeds its bound about once in 160 times, and then by little. */
    private static final double MARGIN = 2.5;

    private final Rotation rotation;
    private final float[] centre;
    private final int words;
    /** By document: its vector's place in the arrays below, or -1. */
    private final int[] rows;
    /** The signs of each vector's rotated difference from the centre. */
    private final long[] signs;

    private final float[] scales;
    private final float[] margins;
    /** Each difference's dot product with the centre. */
    private final float[] offsets;

    Sketch(LeafReader segment) throws IOException {
        FloatVectorValues vectors = segment.getFloatVectorValues(ChunkFields.VECTOR);
        rotation = new Rotation(vectors.dimension());
        centre = meanOf(segment.getFloatVectorValues(ChunkFields.VECTOR));
        words = rotation.width() / Long.SIZE;
        rows = new int[segment.maxDoc()];
        signs = new long[vectors.size() * words];
        scales = new float[vectors.size()];
        margins = new float[vectors.size()];
        offsets = new float[vectors.size()];

        Arrays.fill(rows, -1);
        float centreSquared = VectorUtil.dotProduct(centre, centre);
        float[] rotated = new float[rotation.width()];
        for (int row = 0; vectors.nextDoc() != NO_MORE_DOCS; row++) {
            float[] vector = vectors.vectorValue();
            rows[vectors.docID()] = row;
            offsets[row] = VectorUtil.dotProduct(centre, vector) - centreSquared;
            rotation.apply(vector, centre, rotated);
            encode(rotated, row);
        }
    }

    private static float[] meanOf(FloatVectorValues vectors) throws IOException {
        float[] mean = new float[vectors.dimension()];
        float share = 1f / vectors.size();
        while (vectors.nextDoc() != NO_MORE_DOCS) {
            float[] vector = vectors.vectorValue();
            for (int i = 0; i < mean.length; i++) {
                mean[i] += share * vector[i];
            }
        }
        return mean;
    }

    private void encode(float[] rotated, int row) {
        double magnitudes = 0;
        for (int i = 0; i < rotated.length; i++) {
            signs[row * words + i / Long.SIZE] |= (long) (~Float.floatToRawIntBits(rotated[i]) >>> 31) << i;
            magnitudes += Math.abs(rotated[i]);
        }
        double squared = VectorUtil.dotProduct(rotated, rotated);
        if (magnitudes > 0) {
            double scale = squared / magnitudes;
            double lost = Math.max(0, scale * scale * rotated.length - squared);
            scales[row] = (float) scale;
            margins[row] = (float) (MARGIN * Math.sqrt(lost / (rotated.length - 1)));
        }
    }

    boolean hasVector(int doc) {
        return rows[doc] >= 0;
    }

    /** One query's view of the sketch. */
    final class Bounds {
        /** For each byte of a vector's signs and each value that it can have, the sum of the query under those signs. */
        private final float[] sums = new float[rotation.width() / Byte.SIZE * 256];

        private final float atCentre;
        private final float distance;

        Bounds(float[] query) {
            float[] rotated = new float[rotation.width()];
            rotation.apply(query, centre, rotated);
            atCentre = VectorUtil.dotProduct(query, centre);
            distance = (float) Math.sqrt(VectorUtil.dotProduct(rotated, rotated));
            for (int from = 0, table = 0; from < rotated.length; from += Byte.SIZE, table += 256) {
                for (int bit = 0; bit < Byte.SIZE; bit++) {
                    sums[table] -= rotated[from + bit];
                }
                for (int bit = 0; bit < Byte.SIZE; bit++) {
                    float flip = 2 * rotated[from + bit];
                    for (int lower = table, end = table + (1 << bit); lower < end; lower++) {
                        sums[lower + (1 << bit)] = sums[lower] + flip;
                    }
                }
            }
        }

        /** The largest likely dot product with a document's vector. */
        float atMost(int doc) {
            int row = rows[doc];
            float[] sums = this.sums;
            float sum = 0;
            // Written out, since the JVM's quick compiler unrolls no loop and this is most of a search.
            for (int at = row * words, table = 0; table < sums.length; at++, table += 8 * 256) {
                int low = (int) signs[at];
                int high = (int) (signs[at] >>> 32);
                sum += (sums[table + (low & 255)] + sums[table + 256 + (low >>> 8 & 255)])
                        + (sums[table + 512 + (low >>> 16 & 255)] + sums[table + 768 + (low >>> 24)])
                        + (sums[table + 1024 + (high & 255)] + sums[table + 1280 + (high >>> 8 & 255)])
                        + (sums[table + 1536 + (high >>> 16 & 255)] + sums[table + 1792 + (high >>> 24)]);
            }
            return atCentre + offsets[row] + scales[row] * sum + margins[row] * distance;
        }
    }
}
