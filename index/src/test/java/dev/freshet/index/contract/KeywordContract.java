package dev.freshet.index.contract;

import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.randomVector;
import static dev.freshet.index.contract.Sample.segment;
import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.index.SearchIndex.Hit;
import dev.freshet.schemas.ChunkKey;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Keyword search. */
abstract class KeywordContract extends IndexFixture {

    @Test
    void shouldFindPassagesByTextTitleAndSectionButNeverSegments() {
        store(
                passage("text", "Deploying walruses"),
                passage("title", "nothing").with(info -> info.setTitle("Walrus")),
                passage("section", "nothing").section("Zoo", "WALRUS"),
                passage("wordless", "---"),
                segment("segment", "walrus"));

        assertThat(byKeyword("the walrus", ALL)).containsExactlyInAnyOrder("text", "title", "section");
    }

    @Test
    void shouldRankByPositiveScoresWithTheBestFirst() {
        store(passage("one", "walrus on ice"), passage("both", "walrus with tusks"), passage("neither", "seal on ice"));

        List<Hit> hits = index.searchKeyword("walrus tusk", ALL, 10);

        assertThat(ids(hits)).containsExactly("both", "one");
        assertThat(hits.get(0).score()).isGreaterThan(hits.get(1).score());
        assertThat(hits.get(1).score()).isPositive();
    }

    @Test
    void shouldRankAnExactIdentifierFirst() {
        store(
                passage("longer", "PAY-1234 pay pay, see PAY-1234"),
                passage("exact", "The refund bug is tracked as PAY-123 by the billing team"),
                passage("parts", "We pay 123 dollars"),
                passage("code", "call getUserName() or read max_retry_count"));

        assertThat(byKeyword("PAY-123", ALL)).startsWith("exact").hasSize(3);
        assertThat(byKeyword("user name", ALL)).containsExactly("code");
        assertThat(byKeyword("retry", ALL)).containsExactly("code");
    }

    @Test
    void shouldFindWordsOfOtherLanguages() {
        store(
                passage("zh", "我们每天备份数据库"),
                passage("th", "พนักงานทุกคนมีวันหยุดประจำปี"),
                passage("hi", "कर्मचारी छुट्टी नीति"),
                passage("fr", "Le café de l'école"));

        assertThat(byKeyword("数据库", ALL)).containsExactly("zh");
        assertThat(byKeyword("วันหยุด", ALL)).containsExactly("th");
        assertThat(byKeyword("छुट्टी", ALL)).containsExactly("hi");
        assertThat(byKeyword("ECOLE", ALL)).containsExactly("fr");
    }

    @Test
    void shouldTakeAnyQueryAsWords() {
        store(passage("a", "walrus"), passage("b", "seal"));

        assertThat(List.of("", " \n", "*", "*:*", "the of", "\"", "\\", "\ud800", "x".repeat(100_000)))
                .allSatisfy(query -> assertThat(byKeyword(query, ALL)).isEmpty());
        assertThat(byKeyword("-walrus AND (\"title:[", ALL)).containsExactly("a");
    }

    @Test
    void shouldFindTheOneKnownWordOfAVeryLongQuery() {
        store(passage("a", "walrus"), passage("b", "seal"));
        String noise = IntStream.range(0, 3000).mapToObj(i -> "n" + i).collect(joining(" "));

        assertThat(byKeyword(noise + " walrus", ALL)).containsExactly("a");
    }

    @Test
    void shouldBreakTiesByKey() {
        List<Sample> samples = IntStream.range(0, 20)
                .mapToObj(i -> passage("d" + i, "walrus").vector(EAST))
                .toList();
        store(samples);
        List<ChunkKey> first = samples.stream()
                .map(Sample::key)
                .sorted(comparing(ChunkKey::toString))
                .limit(5)
                .toList();

        assertThat(index.searchKeyword("walrus", ALL, 5)).extracting(Hit::key).isEqualTo(first);
        assertThat(index.searchVector(EAST, ALL, 5)).extracting(Hit::key).isEqualTo(first);
    }

    @Test
    void shouldFillALimitOfAThousand() {
        Random random = new Random(1);
        store(IntStream.range(0, 1100)
                .mapToObj(i -> passage("d" + i, "walrus " + i).vector(randomVector(random, 4)))
                .toList());

        assertThat(ids(index.searchKeyword("walrus", ALL, 1000))).hasSize(1000).doesNotHaveDuplicates();
        assertThat(ids(index.searchVector(EAST, ALL, 1000))).hasSize(1000).doesNotHaveDuplicates();
        assertThat(index.searchKeyword("walrus", ALL, 0)).isEmpty();
        assertThat(index.searchVector(EAST, ALL, 0)).isEmpty();
    }
}
