package dev.freshet.connectors.sync;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.SourceAction;
import dev.freshet.schemas.avro.SourceRequest;
import dev.freshet.schemas.avro.SourceState;
import dev.freshet.schemas.avro.SourceStatus;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the sources that this process owns. Ownership is membership of a consumer group on the requests topic: whoever
 * has a source's partition runs the source and hears its requests. A transactional id fences an owner that has not yet
 * noticed its loss.
 */
public final class SourceSupervisor implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(SourceSupervisor.class);

    private final Cluster cluster;
    private final Tables tables;
    private final Pacer pacer;
    private final Map<SourceKey, SourceDefinition> definitions = new LinkedHashMap<>();
    private final Map<SourceKey, SourceRunner> runners = new ConcurrentHashMap<>();
    private final Map<SourceKey, SourceRemoval> removals = new ConcurrentHashMap<>();
    /** A removed source that is still configured comes back with the next start, but not with a rebalance. */
    private final Set<SourceKey> removedBeforeStart = new HashSet<>();

    private final Consumer<String, byte[]> requests;
    private final Loop loop;
    private volatile boolean assignmentChanged = true;
    private volatile boolean settingsApplied;
    private boolean assigned;

    public SourceSupervisor(
            Cluster cluster, Tables tables, Pacer pacer, List<SourceDefinition> sources, String instanceId) {
        this.cluster = cluster;
        this.tables = tables;
        this.pacer = pacer;
        sources.forEach(source -> definitions.put(source.key(), source));
        tables.sources().awaitCurrent();
        definitions.keySet().stream()
                .filter(key -> is(key, SourceState.REMOVED))
                .forEach(removedBeforeStart::add);
        Stage stage = Stage.connectors(cluster.topics());
        requests = cluster.clients().member(stage.group(), instanceId);
        requests.subscribe(List.of(stage.input()), new Ownership());
        loop = new Loop(stage.name(), this::poll).start();
    }

    /** False until this start's sources have said so themselves, and while one has changes that Kafka has not. */
    public boolean isQuiet() {
        return !assignmentChanged && runners.values().stream().allMatch(SourceRunner::isQuiet);
    }

    /** Whether Kafka has, since this start, what the {@code readers} settings of this process's sources take away. */
    public boolean areReadersSettingsApplied() {
        settingsApplied = settingsApplied
                || definitions.isEmpty()
                || (!assignmentChanged && runners.values().stream().allMatch(SourceRunner::isSettingApplied));
        return settingsApplied;
    }

    private Duration poll() {
        ConsumerRecords<String, byte[]> records = requests.poll(Duration.ofMillis(assignmentChanged ? 50 : 1000));
        try {
            if (assigned && assignmentChanged) {
                startOwned();
                assignmentChanged = false;
            }
            records.forEach(record -> handle(LogRecord.of(record)));
        } catch (RuntimeException e) {
            records.partitions()
                    .forEach(partition -> requests.seek(
                            partition, records.records(partition).get(0).offset()));
            throw e;
        }
        if (!records.isEmpty()) {
            requests.commitSync();
        }
        return Duration.ZERO;
    }

    private void startOwned() {
        tables.sources().awaitCurrent();
        Set<SourceKey> known = new LinkedHashSet<>(definitions.keySet());
        tables.sources().rows().keySet().forEach(key -> known.add(SourceKey.parse(key)));
        for (SourceKey key : known) {
            if (!isAmong(key, requests.assignment())) {
                continue;
            }
            if (is(key, SourceState.REMOVING)) {
                remove(key);
            } else if (!definitions.containsKey(key)) {
                pause(key);
            } else if (removedBeforeStart.remove(key) || !is(key, SourceState.REMOVED)) {
                start(key);
            }
        }
    }

    private void handle(LogRecord entry) {
        SourceKey key;
        SourceRequest request;
        try {
            key = SourceKey.parse(entry.key());
            request = Codec.SOURCE_REQUEST.decode(requireNonNullElse(entry.value(), new byte[0]));
        } catch (InvalidInputException | UndecodableException e) {
            log.warn("Ignoring the source request at offset {}: {}", entry.offset(), e.getMessage());
            return;
        }
        Optional<SourceRunner> runner = Optional.ofNullable(runners.get(key));
        switch (request.getAction()) {
            case REMOVE -> remove(key);
            case REFETCH -> runner.ifPresent(running -> running.refetch(requireNonNullElse(request.getItemId(), "")));
            case CONFIRM_DELETIONS -> runner.ifPresent(SourceRunner::confirmDeletions);
            case SYNC, FULL_SYNC -> runner.ifPresentOrElse(running -> sync(running, request), () -> start(key));
        }
    }

    private static void sync(SourceRunner runner, SourceRequest request) {
        boolean full = request.getAction() == SourceAction.FULL_SYNC;
        String part = request.getItemId();
        if (part == null) {
            runner.sync(full);
        } else {
            runner.sync(part, full);
        }
    }

    private void start(SourceKey key) {
        SourceDefinition definition = definitions.get(key);
        SourceRemoval removal = removals.get(key);
        if (definition != null && !runners.containsKey(key) && (removal == null || removal.isDone())) {
            StatusReporter status = new StatusReporter(
                    definition, tables.sources().get(key.toString()), StatusReporter.publishingTo(tables));
            runners.put(
                    key,
                    new SourceRunner(
                            definition,
                            new KafkaInstallation(key, cluster),
                            () -> new KafkaSourceWriter(key, cluster, tables),
                            pacer,
                            status));
        }
    }

    /** A source that is left out of the configuration keeps its documents. Only a removal deletes them. */
    private void pause(SourceKey key) {
        SourceStatus last = tables.sources().get(key.toString()).orElseThrow();
        if (last.getState() == SourceState.REMOVED) {
            tables.sources().put(key.toString(), null);
        } else if (last.getState() != SourceState.PAUSED) {
            StatusReporter.publishingTo(tables)
                    .accept(SourceStatus.newBuilder(last)
                            .setState(SourceState.PAUSED)
                            .setLastError(null)
                            .setHeldDeletions(0)
                            .setWaitingFor(null)
                            .setFailingParts(0)
                            .build());
        }
    }

    private void remove(SourceKey key) {
        stop(key::equals);
        removals.put(key, new SourceRemoval(key, Optional.ofNullable(definitions.get(key)), cluster, tables, pacer));
    }

    private void stop(Predicate<SourceKey> which) {
        try (Resources stopping = new Resources()) {
            for (Map<SourceKey, ? extends AutoCloseable> running : List.of(runners, removals)) {
                running.keySet().stream()
                        .filter(which)
                        .toList()
                        .forEach(key -> stopping.add(requireNonNull(running.remove(key))));
            }
        }
    }

    private boolean is(SourceKey key, SourceState state) {
        return tables.sources()
                .get(key.toString())
                .filter(status -> status.getState() == state)
                .isPresent();
    }

    private boolean isAmong(SourceKey key, Collection<TopicPartition> partitions) {
        return partitions.stream().anyMatch(partition -> partition.partition() == key.partition(cluster.partitions()));
    }

    @Override
    public void close() {
        loop.close();
        stop(key -> true);
        requests.close(CloseOptions.timeout(Duration.ofSeconds(2))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }

    private final class Ownership implements ConsumerRebalanceListener {
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            assigned = true;
            assignmentChanged = true;
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            assigned = false;
            assignmentChanged = true;
            stop(key -> isAmong(key, partitions));
        }
    }
}
