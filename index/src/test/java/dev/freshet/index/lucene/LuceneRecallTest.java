package dev.freshet.index.lucene;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.randomVector;
import static dev.freshet.index.contract.Sample.segment;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.util.VectorUtil;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Vector search against comparing with every vector, for wide and narrow readers. */
class LuceneRecallTest extends IndexFixture {
    private static final int GRAPH_PASSAGES = 8000;
    private static final int QUERIES = 30;

    private final Random random = new Random(7);
    private final List<float[]> vectors = new ArrayList<>();

    @TempDir
    Path folder;

    @Override
    protected SearchIndex open() {
        return LuceneIndex.open(folder.resolve("index"), new TieredVectorsFormat(GRAPH_PASSAGES));
    }

    static Stream<Named<Function<Random, float[]>>> models() {
        return Stream.of(
                Named.of("spread evenly", random -> randomVector(random, 100)),
                Named.of("in a narrow cone", random -> {
                    float[] vector = randomVector(random, 100);
                    vector[0] += 20;
                    return VectorUtil.l2normalize(vector);
                }),
                Named.of("mostly zeros", random -> {
                    float[] vector = new float[300];
                    random.ints(12, 0, vector.length).forEach(at -> vector[at] = (float) random.nextGaussian());
                    return VectorUtil.l2normalize(vector);
                }));
    }

    @ParameterizedTest
    @MethodSource("models")
    void shouldFindTheTrueNearestBySketchesHoweverAModelSpreadsItsVectors(Function<Random, float[]> model) {
        Supplier<float[]> next = () -> model.apply(random);
        Batches.of(passages(2000, next), 700).forEach(this::store);

        assertRecall(next);
    }

    @Test
    void shouldFindTheTrueNearestInASegmentWithAGraph() throws IOException {
        // With few dimensions, a graph search pays even in a segment that a test can afford.
        Supplier<float[]> next = () -> randomVector(random, 4);
        Sample doomed = segment("doomed", "text");
        store(passages(GRAPH_PASSAGES, next), doomed);
        // The purge rewrites a segment with a deletion, and that builds the graph.
        index.apply(List.of(doomed.deletion()));
        index.purge();
        reopen();
        float[] ofDeleted = vectors.get(1);
        List<String> deleted = byVector(ofDeleted, ALL);
        index.apply(deleted.stream().map(id -> passage(id, "text").deletion()).toList());
        deleted.forEach(id -> vectors.set(Integer.parseInt(id), null));

        try (Stream<Path> files = Files.list(folder.resolve("index"))) {
            assertThat(files)
                    .as("a graph file")
                    .anyMatch(file -> file.toString().endsWith(".vex"));
        }
        assertThat(byVector(ofDeleted, ALL)).hasSameSizeAs(deleted).doesNotContainAnyElementsOf(deleted);
        assertThat(byVector(vectors.get(0), readerOf(STAFF))).isNotEmpty().doesNotContain("0");
        assertRecall(next);
    }

    private void store(List<Sample> samples, Sample last) {
        store(Stream.concat(samples.stream(), Stream.of(last)).toList());
    }

    private List<Sample> passages(int count, Supplier<float[]> next) {
        Stream.generate(next).limit(count).forEach(vectors::add);
        return IntStream.range(0, count)
                .mapToObj(i -> passage(Integer.toString(i), "text")
                        .readers(i % 100 == 0 ? BOARD : STAFF)
                        .vector(vectors.get(i)))
                .toList();
    }

    private void assertRecall(Supplier<float[]> queries) {
        assertThat(recall(queries, ALL, i -> true)).isGreaterThanOrEqualTo(0.97);
        assertThat(recall(queries, readerOf(STAFF), i -> i % 100 != 0)).isGreaterThanOrEqualTo(0.97);
        assertThat(recall(queries, readerOf(BOARD), i -> i % 100 == 0)).isGreaterThanOrEqualTo(0.97);
    }

    private double recall(Supplier<float[]> queries, ReadScope scope, IntPredicate readable) {
        long found = 0;
        for (int n = 0; n < QUERIES; n++) {
            float[] query = queries.get();
            double[] cosines = IntStream.range(0, vectors.size())
                    .mapToDouble(
                            i -> readable.test(i) && vectors.get(i) != null ? Vectors.dot(query, vectors.get(i)) : -2)
                    .toArray();
            double tenth = DoubleStream.of(cosines).sorted().toArray()[cosines.length - 10];
            found += byVector(query, scope).stream()
                    .limit(10)
                    .filter(id -> cosines[Integer.parseInt(id)] >= tenth)
                    .count();
        }
        return found / (10.0 * QUERIES);
    }
}
