package dev.freshet.chunker.split;

import static dev.freshet.chunker.split.Fixtures.BUILTIN;
import static dev.freshet.chunker.split.Fixtures.TOKENS;
import static dev.freshet.chunker.split.Fixtures.document;
import static dev.freshet.chunker.split.Fixtures.spec;
import static dev.freshet.chunker.split.Fixtures.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.InvalidInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunkersTest {
    @Test
    void shouldKeepItsDefaults() {
        assertThat(Chunkers.DEFAULTS).isEqualTo(spec("structure", 256, 0));
    }

    @ParameterizedTest
    @CsvSource({
        "sliding, 256, 0, chunker.strategy",
        "structure, 31, 0, chunker.max-tokens",
        "structure, 511, 0, chunker.max-tokens",
        "fixed, 100, 100, chunker.overlap-tokens",
        "fixed, 100, -1, chunker.overlap-tokens",
        "structure, 100, 10, chunker.overlap-tokens"
    })
    void shouldNameTheSettingThatCannotWork(String strategy, int size, int overlap, String setting) {
        assertThatThrownBy(() -> Chunkers.validate(spec(strategy, size, overlap), BUILTIN))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("'" + setting + "'");
    }

    @Test
    void shouldGiveABlankTextAPassageOnlyIfItHasATitle() {
        for (String strategy : Chunkers.STRATEGIES) {
            Chunker chunker = Chunkers.create(spec(strategy, 256, 0), TOKENS);

            assertThat(chunker.split(document("Title", " \n"))).containsExactly(new Passage("", List.of(), 0, 0));
            assertThat(chunker.split(document(" \n"))).isEmpty();
        }
    }

    @Test
    void shouldFillFixedPassagesAndOverlapThem() {
        List<Passage> passages = Chunkers.create(spec("fixed", 40, 10), TOKENS).split(document(numbers(0, 100)));

        assertThat(passages)
                .extracting(Passage::text)
                .containsExactly(numbers(0, 40), numbers(30, 70), numbers(60, 100));
    }

    @Test
    void shouldEndRecursivePassagesAtParagraphsAndOverlapThem() {
        String text = numbers(0, 30) + "\n\n" + numbers(30, 60);

        assertThat(Chunkers.create(spec("recursive", 40, 5), TOKENS).split(document(text)))
                .extracting(Passage::text)
                .containsExactly(numbers(0, 30), numbers(25, 30) + "\n\n" + numbers(30, 60));
    }

    @Test
    void shouldBreakWhereTheTopicShifts() {
        String baking = "Knead the dough until it is smooth. Let the dough rise for an hour. "
                + "Bake the loaf in a hot oven. Cool the bread before you slice it.";
        String kafka = "Kafka stores each topic in partitions. A Kafka broker leads some of the partitions. "
                + "Consumers read a partition and commit offsets. The consumer group rebalances when a broker fails.";
        Chunker semantic = Chunkers.create(spec("semantic", 256, 0), TOKENS);

        assertThat(semantic.split(document(baking + " " + kafka)))
                .extracting(Passage::text)
                .containsExactly(baking, kafka);
        assertThat(semantic.isQuick()).isFalse();
    }

    private static String numbers(int from, int to) {
        return times(to - from, i -> (from + i) + " ").strip();
    }
}
