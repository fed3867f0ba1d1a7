package dev.freshet.kafka.stream;

import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.avro.Redo;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out {@link Redo} requests. The records are looked up on another thread and applied on the stream thread,
 * unless their key has had a newer record meanwhile: a repair can never undo a change.
 */
final class Reprocessor {
    private static final Logger log = LoggerFactory.getLogger(Reprocessor.class);
    private static final long RETRY_MILLIS = 5000;

    private record Job(
            String id, Redo redo, Set<String> keys, Set<String> overtaken, Future<Map<String, LogRecord>> records) {}

    private final StageDefinition definition;
    private final StageTask task;
    private final StageLogic logic;
    private final Consumer<LogRecord> apply;
    /** Until the table shows their tombstones. */
    private final Set<String> done = new HashSet<>();

    private @Nullable Job job;
    private long notBefore;

    Reprocessor(StageDefinition definition, StageTask task, StageLogic logic, Consumer<LogRecord> apply) {
        this.definition = definition;
        this.task = task;
        this.logic = logic;
        this.apply = apply;
    }

    boolean isBusy() {
        return job != null;
    }

    void sawNewer(String key) {
        if (job != null && job.keys().contains(key)) {
            job.overtaken().add(key);
        }
    }

    void tick() {
        Job current = job;
        if (current == null && task.now() >= notBefore) {
            done.retainAll(definition.redos().keySet());
            definition.redos().entrySet().stream()
                    .filter(request -> isOurs(request.getValue()) && !done.contains(request.getKey()))
                    .findAny()
                    .ifPresent(request -> start(request.getKey(), request.getValue()));
        } else if (current != null && current.records().isDone()) {
            job = null;
            finish(current);
        }
    }

    private boolean isOurs(Redo redo) {
        return redo.getStage().equals(definition.stage().name()) && redo.getPartition() == task.partition();
    }

    private void start(String id, Redo redo) {
        Set<String> keys = Set.copyOf(redo.getKeys());
        int partition = task.partition();
        FutureTask<Map<String, LogRecord>> records =
                new FutureTask<>(() -> definition.input().latest(partition, keys));
        Threads.daemon("redo").newThread(records).start();
        job = new Job(id, redo, keys, new HashSet<>(), records);
    }

    private void finish(Job finished) {
        Map<String, LogRecord> records;
        try {
            records = Futures.get(finished.records());
        } catch (KafkaException e) {
            log.warn(
                    "{} could not read its input again, and will retry",
                    definition.stage().name(),
                    e);
            notBefore = task.now() + RETRY_MILLIS;
            return;
        }
        finished.redo().getOutputKeys().forEach(logic::distrust);
        for (String key : finished.keys()) {
            if (!finished.overtaken().contains(key)) {
                task.unlist(key, true);
                task.repair(() -> apply.accept(records.getOrDefault(key, new LogRecord(key, null, -1, task.now()))));
            }
        }
        // An overtaken key was processed without the distrust, so the request stays open for another round.
        Redo rest = Redo.newBuilder(finished.redo())
                .setKeys(List.copyOf(finished.overtaken()))
                .build();
        if (finished.overtaken().isEmpty()) {
            done.add(finished.id());
            task.write(StageTopology.REDOS, finished.id(), null);
        } else {
            start(finished.id(), rest);
        }
    }
}
