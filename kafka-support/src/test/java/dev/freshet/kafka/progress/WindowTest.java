package dev.freshet.kafka.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class WindowTest {
    private final Window window = new Window(6, 25, 1000);

    @Test
    void shouldSettleWhereASliceDrainsInAboutTheTarget() {
        assertThat(sizeAfter(40, size -> 20 + size)).isBetween(110, 150);
        assertThat(sizeAfter(40, size -> 20 + 5 * size)).isBetween(20, 32);
    }

    @Test
    void shouldStillGrowOnALinkThatIsSlowerThanTheTarget() {
        assertThat(sizeAfter(40, size -> 200 + size / 2)).isGreaterThan(150);
    }

    @Test
    void shouldLearnNothingFromAWriterThatCameBackLateOrSentLittle() {
        window.sent(25, 0);
        window.observe(true, Duration.ofSeconds(9).toNanos());
        window.sent(1, 0);
        window.observe(true, 1);

        assertThat(window.size()).isEqualTo(25);
    }

    private int sizeAfter(int slices, IntUnaryOperator millisToDrain) {
        for (int slice = 0; slice < slices; slice++) {
            window.sent(window.size(), 0);
            window.observe(false, 1);
            window.observe(
                    true,
                    Duration.ofMillis(millisToDrain.applyAsInt(window.size())).toNanos());
        }
        return window.size();
    }
}
