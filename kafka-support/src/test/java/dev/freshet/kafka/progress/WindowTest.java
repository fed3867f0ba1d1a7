package dev.freshet.kafka.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class WindowTest {
    private final Window window = new Window(6, 25, 1000);
    private long now;

    @Test
    void shouldSettleWhereASliceDrainsInAboutTheTarget() {
        assertThat(sizeAfter(200, size -> 20 + size)).isBetween(110, 150);
        assertThat(sizeAfter(200, size -> 20 + 5 * size)).isBetween(20, 32);
    }

    @Test
    void shouldStillGrowOnALinkThatIsSlowerThanTheTarget() {
        assertThat(sizeAfter(200, size -> 600 + size)).isBetween(150, 260);
        assertThat(sizeAfter(200, size -> 20 + size))
                .as("once the link is quick again")
                .isBetween(110, 150);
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
            int size = window.nextSlice();
            window.sent(size, now);
            window.observe(false, now);
            now += Duration.ofMillis(millisToDrain.applyAsInt(size)).toNanos();
            window.observe(true, now);
        }
        return window.size();
    }
}
