package dev.freshet.connectors.database;

import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.SourceUnavailableException;
import io.debezium.embedded.Connect;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.RecordChangeEvent;
import io.debezium.engine.format.ChangeEventFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * A running Debezium engine. It hands over one batch at a time, and acknowledges it to the database only after {@link
 * #saved}. Thread-safe.
 */
final class ChangeLog implements AutoCloseable {
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(15);

    private final Map<TableName, List<String>> keyColumns = new HashMap<>();
    private final Runnable wake;
    private final Function<Throwable, String> explain;
    private final DebeziumEngine<RecordChangeEvent<SourceRecord>> engine;
    private final Thread thread;
    private @Nullable Changes waiting;
    private @Nullable String failure;
    private boolean unsaved;
    private boolean closed;

    /** @param wake called when there is something to take */
    ChangeLog(
            Map<String, String> configuration,
            String position,
            List<CapturedTable> tables,
            Runnable wake,
            Function<Throwable, String> explain)
            throws SourceUnavailableException {
        this.wake = wake;
        this.explain = explain;
        tables.forEach(table -> keyColumns.put(
                table.name(), table.key().stream().map(Column::name).toList()));
        Properties properties = new Properties();
        properties.putAll(configuration);
        properties.put(CheckpointOffsetStore.POSITION, position);
        try {
            engine = DebeziumEngine.create(ChangeEventFormat.of(Connect.class))
                    .using(properties)
                    .using((success, message, error) -> ended(error))
                    .notifying(this::handle)
                    .build();
        } catch (RuntimeException e) {
            // Connect's exceptions are Kafka's, which the runtime would take for trouble with the broker.
            throw new SourceUnavailableException("Debezium could not be set up: " + explain.apply(e));
        }
        thread = Threads.daemon("change-log").newThread(engine);
        thread.start();
    }

    /** The next batch, if one comes in time. The caller must save its position, and then say so. */
    synchronized Optional<Changes> take(Duration patience) throws IOException {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (waiting == null && failure == null && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The source is stopping");
        }
        if (failure != null) {
            throw new SourceUnavailableException(failure);
        }
        Optional<Changes> taken = Optional.ofNullable(waiting);
        waiting = null;
        return taken;
    }

    synchronized void saved(Changes changes) {
        if (!changes.isOnlyHeartbeat()) {
            unsaved = false;
            notifyAll();
        }
    }

    synchronized boolean hasFailed() {
        return failure != null;
    }

    private void handle(
            List<RecordChangeEvent<SourceRecord>> events,
            DebeziumEngine.RecordCommitter<RecordChangeEvent<SourceRecord>> committer)
            throws InterruptedException {
        Changes changes =
                Changes.of(events.stream().map(RecordChangeEvent::record).toList(), keyColumns);
        if (handOver(changes)) {
            for (RecordChangeEvent<SourceRecord> event : events) {
                committer.markProcessed(event);
            }
            committer.markBatchFinished();
        }
    }

    /** Whether the batch is saved. A heartbeat is not worth a scan: it waits for the next, unless a batch replaces it. */
    private synchronized boolean handOver(Changes changes) throws InterruptedException {
        if (closed || (changes.isOnlyHeartbeat() && changes.position().isEmpty())) {
            return false;
        }
        waiting = changes;
        notifyAll();
        if (changes.isOnlyHeartbeat()) {
            return false;
        }
        unsaved = true;
        wake.run();
        while (unsaved && !closed) {
            wait();
        }
        return !unsaved;
    }

    private synchronized void ended(@Nullable Throwable error) {
        if (!closed) {
            failure = "Reading the change log stopped" + (error == null ? "" : ": " + explain.apply(error));
            notifyAll();
            wake.run();
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        boolean interrupted = Thread.interrupted();
        long deadline = System.nanoTime() + STOP_TIMEOUT.toNanos();
        while (thread.isAlive() && deadline - System.nanoTime() > 0) {
            try {
                askToStop();
                thread.join(100);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void askToStop() {
        try {
            engine.close();
        } catch (IOException | IllegalStateException e) {
            // It refuses while its task starts, and when it is stopping already.
        }
    }
}
