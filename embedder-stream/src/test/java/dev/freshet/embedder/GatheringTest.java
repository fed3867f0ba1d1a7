package dev.freshet.embedder;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class GatheringTest {
    private final Gathering gathering = new Gathering();
    private long now;
    private long embedded;

    @Test
    void aSlowModelsVectorsWaitSecondsButNotNearTheEnd() {
        tick(20, 10);

        assertThat(gathering.time(true)).isEqualTo(Duration.ofSeconds(3));
        assertThat(gathering.time(false)).isEqualTo(Duration.ofMillis(500));
    }

    @Test
    void aModelThatSpeedsUpHasOneSliceGatheredFromTheNextTickOn() {
        tick(20, 10);
        tick(1, 1000);

        assertThat(gathering.time(true)).isEqualTo(Duration.ofMillis(Gathering.SLICE));
    }

    @Test
    void oneLullOnlyDoublesTheWait() {
        tick(20, 1000);
        tick(1, 0);

        assertThat(gathering.time(true)).isEqualTo(Duration.ofMillis(2 * Gathering.SLICE));
    }

    private void tick(int times, int vectorsPerSecond) {
        for (int i = 0; i < times; i++) {
            long millis = gathering.time(true).toMillis();
            now += millis;
            embedded += millis * vectorsPerSecond / 1000;
            gathering.adapt(embedded, now);
        }
    }
}
