package dev.freshet.index.lucene;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.randomVector;
import static dev.freshet.index.contract.Sample.segment;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.Scope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import dev.freshet.schemas.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Vector search on an index large enough to have a graph. */
class LuceneRecallTest extends IndexFixture {
    private static final int PASSAGES = 2 * TieredVectorsFormat.MIN_GRAPH_DOCUMENTS;
    private static final int DIMENSION = 32;
    private static final int QUERIES = 30;

    private final Random random = new Random(7);
    private final List<float[]> vectors = Stream.generate(() -> randomVector(random, DIMENSION))
            .limit(PASSAGES)
            .toList();

    @TempDir
    Path folder;

    @Override
    protected SearchIndex open() {
        return LuceneIndex.open(folder.resolve("index"));
    }

    @Test
    void shouldFindNearlyAllOfTheTrueNearestForWideAndNarrowReaders() throws IOException {
        Sample doomed = passage("doomed", "text");
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < PASSAGES; i++) {
            if (i % 1000 == 0) {
                samples.add(segment("doomed", "text").ordinal(i));
            }
            // Beside these the index is not a small one, which would be scanned.
            IntStream.range(0, NearestQuery.SMALL_INDEX / PASSAGES)
                    .forEach(n -> samples.add(segment("filler", "").ordinal(samples.size())));
            samples.add(passage(Integer.toString(i), "text")
                    .readers(i % 100 == 0 ? BOARD : STAFF)
                    .vector(vectors.get(i)));
        }
        store(samples);
        // Deletions throughout make the purge merge everything, and merging builds the graph.
        index.apply(samples.stream()
                .filter(sample -> sample.document().equals(doomed.document()))
                .map(Sample::deletion)
                .toList());
        index.purge();
        reopen();

        try (Stream<Path> files = Files.list(folder.resolve("index"))) {
            assertThat(files)
                    .as("a graph file")
                    .anyMatch(file -> file.toString().endsWith(".vex"));
        }
        assertThat(recall(ALL, i -> true)).isGreaterThanOrEqualTo(0.97);
        assertThat(recall(readerOf(STAFF), i -> i % 100 != 0)).isGreaterThanOrEqualTo(0.97);
        assertThat(recall(readerOf(BOARD), i -> i % 100 == 0)).isGreaterThanOrEqualTo(0.97);
    }

    private double recall(Scope scope, IntPredicate readable) {
        long found = 0;
        for (int n = 0; n < QUERIES; n++) {
            float[] query = randomVector(random, DIMENSION);
            found += IntStream.range(0, PASSAGES)
                    .filter(readable)
                    .boxed()
                    .sorted(comparing(i -> -Vectors.dot(query, vectors.get(i))))
                    .limit(10)
                    .map(String::valueOf)
                    .filter(byVector(query, scope)::contains)
                    .count();
        }
        return found / (10.0 * QUERIES);
    }
}
