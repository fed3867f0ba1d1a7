package dev.freshet.index.contract;

import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.randomVector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.index.SearchIndex.IndexedChunk;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Vector search, and which vectors an index takes. */
abstract class VectorContract extends IndexFixture {

    @Test
    void shouldScoreByCosine() {
        store(
                passage("opposite", "a").vector(-1, 0, 0, 0),
                passage("near", "b").vector(0.6f, 0.8f, 0, 0),
                passage("same", "c").vector(EAST));

        List<Hit> hits = index.searchVector(new float[] {3, 0, 0, 0}, ALL, 10);

        assertThat(ids(hits)).containsExactly("same", "near", "opposite");
        assertThat(new float[] {
                    hits.get(0).score(), hits.get(1).score(), hits.get(2).score()
                })
                .containsExactly(new float[] {1, 0.6f, -1}, within(1e-4f));
    }

    @Test
    void shouldFindAPassageByVectorOnlyWhileItHasOne() {
        Sample sample = passage("a", "walrus");

        store(sample);
        assertThat(byKeyword("walrus", ALL)).containsExactly("a");
        assertThat(byVector(EAST, ALL)).isEmpty();

        store(sample.vector(EAST));
        assertThat(byKeyword("walrus", ALL)).containsExactly("a");
        assertThat(byVector(EAST, ALL)).containsExactly("a");

        store(sample.withoutVector());
        assertThat(byVector(EAST, ALL)).isEmpty();
    }

    @Test
    void shouldStoreAChunkWithoutAVectorThatDoesNotBelong() {
        store(passage("first", "seal").vector(EAST));
        index.commit(Map.of());
        reopen();
        Sample model = passage("model", "walrus").vectorOf("large-model", EAST);
        Sample dimension = passage("dimension", "walrus").vector(1, 0);

        Map<ChunkKey, String> causes = store(model, dimension);

        assertThat(causes).containsOnlyKeys(model.key(), dimension.key());
        assertThat(causes.get(model.key())).contains("large-model", "small-model");
        assertThat(causes.get(dimension.key())).contains("2 dimensions", "4 dimensions");
        assertThat(byKeyword("walrus", ALL)).containsExactlyInAnyOrder("model", "dimension");
        assertThat(byVector(EAST, ALL)).containsExactly("first");
        assertThat(entries(0)).filteredOn(IndexedChunk::hasVector).hasSize(1);
    }

    @Test
    void shouldNotLetAFlawedVectorSettleTheDimension() {
        Map<ChunkKey, String> causes = store(
                passage("nan", "walrus").vector(Float.NaN, 1),
                passage("zero", "walrus").vector(0, 0),
                passage("empty", "walrus").vector(),
                passage("huge", "walrus").vector(randomVector(new Random(1), Vectors.MAX_DIMENSIONS + 1)),
                passage("good", "walrus").vector(EAST));

        assertThat(causes).hasSize(4);
        assertThat(byKeyword("walrus", ALL)).hasSize(5);
        assertThat(byVector(EAST, ALL)).containsExactly("good");
    }

    @Test
    void shouldRefuseAQueryOfAnotherDimension() {
        store(passage("a", "walrus").vector(EAST));

        assertThatThrownBy(() -> index.searchVector(new float[] {1, 0}, ALL, 5))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("2 dimensions", "4 dimensions");
    }

    @ParameterizedTest
    @ValueSource(ints = {3072, Vectors.MAX_DIMENSIONS})
    void shouldKeepLargeVectorsOverReopening(int dimension) {
        Random random = new Random(dimension);
        float[] wanted = randomVector(random, dimension);
        store(passage("other", "a").vector(randomVector(random, dimension)));
        index.commit(Map.of());
        reopen();

        store(passage("wanted", "b").vector(wanted));

        assertThat(byVector(wanted, ALL)).containsExactly("wanted", "other");
    }
}
