package dev.freshet.app.node;

import dev.freshet.backbone.concurrent.Loop;
import dev.freshet.backbone.progress.Progress;
import dev.freshet.backbone.progress.Stage;
import dev.freshet.query.gate.Gate;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.List;
import java.util.function.ToLongFunction;

/** Gauges for what Kafka knows of the whole pipeline. They are sampled apart, so a scrape never waits for Kafka. */
final class PipelineMetrics implements AutoCloseable {
    private final Backbone backbone;
    private final MultiGauge lag;
    private final MultiGauge backlog;
    private final Loop loop;

    PipelineMetrics(Backbone backbone, Gate gate, MeterRegistry meters) {
        this.backbone = backbone;
        lag = MultiGauge.builder("freshet.lag")
                .description("Offsets that a stage has yet to read")
                .register(meters);
        backlog = MultiGauge.builder("freshet.backlog")
                .description("Documents that wait to be split, or chunks that wait for a vector")
                .register(meters);
        Gauge.builder(
                        "freshet.failures",
                        () -> backbone.tables().failures().rows().values().stream()
                                .filter(failure -> !failure.getStage().equals(Stage.SKIPPED))
                                .count())
                .description("Entries on the failure list")
                .register(meters);
        Gauge.builder(
                        "freshet.staleness",
                        () -> gate.staleness()
                                .map(age -> age.toMillis() / 1000.0)
                                .orElse(Double.NaN))
                .description("Time since the index was last confirmed to hold all that was acknowledged")
                .baseUnit("seconds")
                .register(meters);
        loop = new Loop("metrics", this::sample).start();
    }

    private Duration sample() {
        Progress progress = backbone.progress();
        List<Stage> stages =
                progress.stagesOf(backbone.tables().catalogs().current().getGenerations());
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
