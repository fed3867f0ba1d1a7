package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Gauges for what Kafka knows of the whole pipeline. They are sampled apart, so a scrape never waits for Kafka. */
final class PipelineMetrics implements AutoCloseable {
    private final KafkaConnection connection;
    private final MultiGauge lag;
    private final MultiGauge backlog;
    private final Map<MultiGauge, ToDoubleFunction<SourceStatus>> ofSources = new HashMap<>();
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
        addSourceGauge(
                "changes.age.seconds",
                "Age of the time up to which its changes have been seen",
                source -> ageOf(source.getChangesSeenAt()),
                meters);
        addSourceGauge(
                "permissions.age.seconds",
                "Age of the time at which its permissions were confirmed",
                source -> ageOf(source.getPermissionsConfirmedAt()),
                meters);
        addSourceGauge(
                "waiting",
                "1 while it waits, as for a quota",
                source -> source.getState() == SourceState.WAITING ? 1 : 0,
                meters);
        addSourceGauge("failing.parts", "Its parts that cannot be read", SourceStatus::getFailingParts, meters);
        addSourceGauge(
                "accounts.without.address",
                "Its readers whose address is hidden",
                SourceStatus::getAccountsWithoutAddress,
                meters);
        loop = new Loop("metrics", this::sample).start();
    }

    private void addSourceGauge(
            String name, String description, ToDoubleFunction<SourceStatus> value, MeterRegistry meters) {
        ofSources.put(
                MultiGauge.builder("freshet.source." + name)
                        .description(description)
                        .register(meters),
                value);
    }

    private static double ageOf(@Nullable Instant time) {
        return time == null
                ? Double.POSITIVE_INFINITY
                : Duration.between(time, Instant.now()).toMillis() / 1000.0;
    }

    private List<MultiGauge.Row<?>> sourceRows(ToDoubleFunction<SourceStatus> value) {
        return connection.tables().sources().rows().entrySet().stream()
                .<MultiGauge.Row<?>>map(row -> MultiGauge.Row.of(
                        Tags.of(
                                "workspace",
                                row.getValue().getWorkspace(),
                                "source",
                                row.getValue().getName()),
                        () -> value.applyAsDouble(Sources.asOfNow(
                                connection.tables().sources().get(row.getKey()).orElse(row.getValue())))))
                .toList();
    }

    private Duration sample() {
        ofSources.forEach((gauge, value) -> gauge.register(sourceRows(value), true));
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
