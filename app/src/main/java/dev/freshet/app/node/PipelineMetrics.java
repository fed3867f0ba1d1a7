package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.query.runtime.Readiness;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.List;
import java.util.function.ToLongFunction;

/** Gauges for what Kafka knows of the whole pipeline. They are sampled apart, so a scrape never waits for Kafka. */
final class PipelineMetrics implements AutoCloseable {
    private final KafkaConnection connection;
    private final MultiGauge lag;
    private final MultiGauge backlog;
    private final Loop loop;

    PipelineMetrics(KafkaConnection connection, Readiness readiness, MeterRegistry meters) {
        this.connection = connection;
        lag = MultiGauge.builder("freshet.lag")
                .description("Offsets that a stage has yet to read")
                .register(meters);
        backlog = MultiGauge.builder("freshet.backlog")
                .description("Documents that wait to be split, or chunks that wait for a vector")
                .register(meters);
        Gauge.builder(
                        "freshet.failures",
                        () -> connection.tables().failures().rows().values().stream()
                                .filter(failure -> !failure.getStage().equals(Stage.SKIPPED))
                                .count())
                .description("Entries on the failure list")
                .register(meters);
        Gauge.builder(
                        "freshet.staleness",
                        () -> readiness
                                .staleness()
                                .map(age -> age.toMillis() / 1000.0)
                                .orElse(Double.NaN))
                .description("Time since the index was last confirmed to hold all that was acknowledged")
                .baseUnit("seconds")
                .register(meters);
        loop = new Loop("metrics", this::sample).start();
    }

    private Duration sample() {
        Progress progress = connection.progress();
        List<Stage> stages =
                progress.stagesOf(connection.tables().catalogs().current().getGenerations());
        lag.register(rows(stages, progress::lag), true);
        backlog.register(rows(stages, progress::backlog), true);
        return Duration.ofSeconds(15);
    }

    private static List<MultiGauge.Row<?>> rows(List<Stage> stages, ToLongFunction<Stage> value) {
        return stages.stream()
                .<MultiGauge.Row<?>>map(
                        stage -> MultiGauge.Row.of(Tags.of("stage", stage.name()), value.applyAsLong(stage)))
                .toList();
    }

    @Override
    public void close() {
        loop.close();
    }
}
