package dev.freshet.kafka.stream;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs one task's {@link StageLogic}, and keeps the stream going whatever a record does to it. */
final class StageProcessor implements Processor<String, byte[], String, byte[]> {
    private static final Duration FIRST_TICK = Duration.ofMillis(1);
    private static final Duration REDO_TICK = Duration.ofMillis(100);
    /** For a task with nothing to wait for, which must still notice requests to redo. */
    private static final Duration IDLE_TICK = Duration.ofSeconds(5);

    private final StageDefinition definition;
    private final Function<StageTask, StageLogic> logics;
    private @Nullable Running running;

    StageProcessor(StageDefinition definition, Function<StageTask, StageLogic> logics) {
        this.definition = definition;
        this.logics = logics;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        running = new Running(context);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        requireNonNull(running).process(record);
    }

    @Override
    public void close() {
        if (running != null) {
            LastFetched.forget(running.task.partition());
            running.logic.close();
            running = null;
        }
    }

    private final class Running {
        private final ProcessorContext<String, byte[]> context;
        private final StageTask task;
        private final StageLogic logic;
        private final Reconciliation reconciliation;
        private final Reprocessor reprocessor;
        private final BacklogReports reports;
        private Duration interval = FIRST_TICK;
        private Cancellable ticks;

        Running(ProcessorContext<String, byte[]> context) {
            this.context = context;
            task = new StageTask(definition, context);
            logic = logics.apply(task);
            reconciliation = new Reconciliation(definition, task, logic);
            reprocessor = new Reprocessor(definition, task, logic, this::apply);
            reports = new BacklogReports(definition.stage(), task, logic);
            ticks = schedule(context, interval);
        }

        void process(Record<String, byte[]> record) {
            reconciliation.deleteMissed(this::apply);
            long offset = context.recordMetadata().orElseThrow().offset();
            LogRecord entry =
                    new LogRecord(requireNonNullElse(record.key(), ""), record.value(), offset, record.timestamp());
            if (!entry.key().equals(Topics.SWEEP_KEY)) {
                reprocessor.sawNewer(entry.key());
                apply(entry);
            }
            reconciliation.reached(entry);
            reports.update();
            adjustTicks();
            if (LastFetched.reach(task.partition(), offset)) {
                context.commit();
            }
        }

        void tick() {
            long before = task.writes();
            reconciliation.deleteMissed(this::apply);
            reprocessor.tick();
            logic.tick();
            reports.update();
            adjustTicks();
            // A commit can outlast a tick. Asked for amid a slice, there would then be one for every record.
            if (task.writes() != before && !LastFetched.isAhead()) {
                context.commit();
            }
        }

        private void adjustTicks() {
            Duration wanted =
                    reprocessor.isBusy() ? REDO_TICK : logic.tickInterval().orElse(IDLE_TICK);
            if (!wanted.equals(interval)) {
                ticks.cancel();
                interval = wanted;
                ticks = schedule(context, wanted);
            }
        }

        private Cancellable schedule(ProcessorContext<?, ?> on, Duration every) {
            return on.schedule(every, PunctuationType.WALL_CLOCK_TIME, now -> tick());
        }

        private void apply(LogRecord entry) {
            byte[] value = entry.value();
            task.unlist(entry.key(), value == null);
            if (value == null) {
                logic.delete(entry);
                return;
            }
            try {
                logic.upsert(entry, value);
            } catch (KafkaException troubleOfTheStream) {
                throw troubleOfTheStream;
            } catch (RuntimeException | StackOverflowError e) {
                logic.delete(entry);
                task.deadLetter(entry.key(), entry.offset(), e);
            }
        }
    }
}
