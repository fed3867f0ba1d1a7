package dev.freshet.benchmarks;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** One line of the table. */
record Measure(String measure, String value, String target) {
    static Measure of(String measure, String target, String format, Object... values) {
        return new Measure(measure, String.format(Locale.ROOT, format, values), target);
    }

    static Measure ofLatencies(String name, String target, Collection<Duration> times) {
        List<Duration> sorted = times.stream().sorted().toList();
        IntToDoubleFunction percentile = rank ->
                sorted.get((int) Math.ceil(rank / 100.0 * sorted.size()) - 1).toNanos() / 1e6;
        return sorted.isEmpty()
                ? new Measure(name, "no samples", target)
                : of(
                        name,
                        target,
                        "p50 %.0f ms, p95 %.0f ms (n=%d)",
                        percentile.applyAsDouble(50),
                        percentile.applyAsDouble(95),
                        sorted.size());
    }

    static double seconds(Duration time) {
        return time.toNanos() / 1e9;
    }
}
