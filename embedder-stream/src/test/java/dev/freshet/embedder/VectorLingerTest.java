package dev.freshet.embedder;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class VectorLingerTest {
    private final VectorLinger linger = new VectorLinger();
    private long now;
    private long embedded;

    @Test
    void aSlowModelsVectorsWaitSecondsButNotNearTheEnd() {
        tick(20, 10);

        assertThat(linger.time(true)).isEqualTo(Duration.ofSeconds(3));
        assertThat(linger.time(false)).isEqualTo(Duration.ofMillis(500));
    }

    @Test
    void aModelThatSpeedsUpHasOneSliceGatheredFromTheNextTickOn() {
        tick(20, 10);
        tick(1, 1000);

        assertThat(linger.time(true)).isEqualTo(Duration.ofMillis(VectorLinger.SLICE));
    }

    @Test
    void oneLullOnlyDoublesTheWait() {
        tick(20, 1000);
        tick(1, 0);

        assertThat(linger.time(true)).isEqualTo(Duration.ofMillis(2 * VectorLinger.SLICE));
    }

    private void tick(int times, int vectorsPerSecond) {
        for (int i = 0; i < times; i++) {
            long millis = linger.time(true).toMillis();
            now += millis;
            embedded += millis * vectorsPerSecond / 1000;
            linger.adapt(embedded, now);
        }
    }
}
