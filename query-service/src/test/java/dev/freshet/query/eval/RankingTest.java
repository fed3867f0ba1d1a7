package dev.freshet.query.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class RankingTest {
    @Test
    void shouldMeasureGradedResults() {
        Ranking ranking = new Ranking(List.of(0, 1, 0, 2), List.of(1, 2, 1));

        // (1/log2(3) + 2/log2(5)) / (2 + 1/log2(3) + 1/2)
        assertThat(ranking.ndcg(10)).isCloseTo(0.4766, within(1e-4));
        assertThat(ranking.reciprocalRank()).isEqualTo(0.5);
        assertThat(ranking.precision(3)).isEqualTo(1 / 3.0);
        assertThat(ranking.hit(1)).isZero();
        assertThat(ranking.hit(2)).isOne();
    }

    @Test
    void shouldScoreNothingForNoResults() {
        Ranking ranking = new Ranking(List.of(), List.of(1));

        assertThat(List.of(ranking.ndcg(10), ranking.reciprocalRank(), ranking.precision(3)))
                .containsOnly(0.0);
    }
}
