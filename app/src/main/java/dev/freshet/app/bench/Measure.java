package dev.freshet.app.bench;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToLongFunction;

/** One line of a benchmark's table. */
public record Measure(String measure, String value) {
    static Measure ofLatencies(String name, List<Duration> times) {
        List<Duration> sorted = times.stream().sorted().toList();
        IntToLongFunction percentile = rank ->
                sorted.get((int) Math.ceil(rank / 100.0 * sorted.size()) - 1).toMillis();
        return new Measure(
                name,
                sorted.isEmpty()
                        ? "no samples"
                        : "p50 %d ms, p95 %d ms, max %d ms (n=%d)"
                                .formatted(
                                        percentile.applyAsLong(50),
                                        percentile.applyAsLong(95),
                                        percentile.applyAsLong(100),
                                        sorted.size()));
    }

    static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.1f s", time.toMillis() / 1000.0);
    }
}
