package dev.freshet.query.runtime;

import dev.freshet.concurrent.Loop;
import dev.freshet.index.IndexUnavailableException;
import dev.freshet.kafka.access.AccessLists;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Catalogs;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.QueryRuntime.Searchable;
import dev.freshet.schemas.avro.Generation;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Knows the moment as of which the index is true, by sending one {@link Progress.Barrier} after another through the
 * pipeline, and lets reads in only while that moment is recent.
 *
 * <p>A start, a failure of the index and a change of generation each make it unready until a barrier that began afterwards has
 * passed. Thread-safe.
 */
public final class Readiness implements AutoCloseable {
    /** Each costs some twenty requests to Kafka, which is most of what an idle process does. */
    private static final Duration BETWEEN_BARRIERS = Duration.ofSeconds(5);
    /** Whoever waits for a barrier has it looked at more often. */
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);
    /** How long a read or a probe waits for a barrier before it is refused. */
    private static final Duration PATIENCE = Duration.ofSeconds(4);

    private record BarrierInFlight(Searchable target, Progress.Barrier barrier, long began) {}

    private final Tables tables;
    private final AccessLists accessLists;
    private final Progress progress;
    private final QueryRuntime runtime;
    private final Duration maxStaleness;
    private final Loop loop;

    private @Nullable BarrierInFlight inFlight;
    private volatile @Nullable BarrierInFlight passed;
    private volatile long invalidatedAt = System.nanoTime();
    private volatile String obstacle = "Freshet is starting";

    public Readiness(
            Tables tables, AccessLists accessLists, Progress progress, QueryRuntime runtime, Duration maxStaleness) {
        this.tables = tables;
        this.accessLists = accessLists;
        this.progress = progress;
        this.runtime = runtime;
        this.maxStaleness = maxStaleness;
        this.loop = new Loop("readiness", this::advance).start();
    }

    /** Runs a read against the serving generation, or refuses it. */
    public <T> T read(Function<Searchable, T> reading) {
        Searchable serving = currentTarget().orElseGet(() -> awaitBarrierAfter(System.nanoTime()));
        try {
            return reading.apply(serving);
        } catch (IndexUnavailableException e) {
            invalidate(e);
            throw unavailable();
        }
    }

    /** As the other, or against a generation that does not serve. That one may be behind, so only admins may name it. */
    public <T> T read(@Nullable Integer generation, Function<Searchable, T> reading) {
        if (generation == null) {
            return read(reading);
        }
        return reading.apply(runtime.open(Catalogs.find(tables.catalogs().current(), generation))
                .orElseThrow(() -> new Refusal(
                        Refusal.Reason.UNAVAILABLE, "The index of generation " + generation + " is not open")));
    }

    public boolean isReady() {
        return currentTarget().isPresent();
    }

    /**
     * Waits a few moments for all that was acknowledged before this call to be searchable. It then returns if reads are
     * being answered, even from an index that is behind: taking such a process out of service would help nobody.
     */
    public void confirmCurrent() {
        try {
            awaitBarrierAfter(System.nanoTime());
        } catch (Refusal behind) {
            if (!isReady()) {
                throw behind;
            }
        }
    }

    /** How long ago the index was last known to be true. */
    public Optional<Duration> staleness() {
        return Optional.ofNullable(passed).map(last -> Duration.ofNanos(System.nanoTime() - last.began()));
    }

    private Optional<Searchable> currentTarget() {
        return Optional.ofNullable(passed)
                .filter(last -> last.began() - invalidatedAt > 0
                        && System.nanoTime() - last.began() <= maxStaleness.toNanos()
                        && isServing(last))
                .map(BarrierInFlight::target);
    }

    private synchronized Searchable awaitBarrierAfter(long moment) {
        long deadline = moment + PATIENCE.toNanos();
        try {
            while (passed == null
                    || passed.began() - moment < 0
                    || currentTarget().isEmpty()) {
                if (deadline - System.nanoTime() <= 0) {
                    throw unavailable();
                }
                loop.wake();
                wait(40);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unavailable();
        }
        return currentTarget().orElseThrow(this::unavailable);
    }

    private Duration advance() {
        try {
            BarrierInFlight current = inFlight != null && isServing(inFlight) && inFlight.began() - invalidatedAt > 0
                    ? inFlight
                    : begin();
            inFlight = current;
            if (current == null || !hasPassed(current)) {
                return BETWEEN_LOOKS;
            }
            inFlight = null;
            synchronized (this) {
                passed = current;
                notifyAll();
            }
            return Collections.min(List.of(BETWEEN_BARRIERS, maxStaleness.dividedBy(4)));
        } catch (IndexUnavailableException e) {
            invalidate(e);
            return Duration.ofMillis(250);
        } catch (KafkaException e) {
            obstacle = "Kafka cannot be reached";
            return Duration.ofMillis(250);
        }
    }

    private @Nullable BarrierInFlight begin() {
        long began = System.nanoTime();
        Generation serving = tables.catalogs().serving();
        Optional<Searchable> target = runtime.open(serving);
        if (target.isEmpty()) {
            obstacle = "The index of generation " + serving.getId() + " is not open";
            return null;
        }
        if (!runtime.areReadersSettingsApplied()) {
            obstacle = "The sources' readers settings are being applied";
            return null;
        }
        obstacle = "Kafka is slow to answer";
        return new BarrierInFlight(
                target.get(), passed == null ? progress.barrier(serving) : progress.quickBarrier(serving), began);
    }

    private boolean hasPassed(BarrierInFlight current) {
        current.target().index().ping();
        if (!current.barrier().isPassed()) {
            obstacle = current.barrier().waitingFor().map(Stage::describe).orElse("a stage") + " has not caught up";
            return false;
        }
        return tables.tokens().catchUp() && tables.groups().catchUp() && accessLists.catchUp();
    }

    private boolean isServing(BarrierInFlight which) {
        return which.target().generation().getId()
                == tables.catalogs().current().getServing();
    }

    private void invalidate(IndexUnavailableException cause) {
        invalidatedAt = System.nanoTime();
        obstacle = String.valueOf(cause.getMessage());
    }

    private Refusal unavailable() {
        return new Refusal(Refusal.Reason.UNAVAILABLE, "Not ready: " + obstacle);
    }

    @Override
    public void close() {
        loop.finish();
    }
}
