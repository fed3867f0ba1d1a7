package dev.freshet.connectors.sync;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.Tables;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Failures;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Checkpoint;
import dev.freshet.schemas.avro.Group;
import dev.freshet.schemas.avro.ItemTrouble;
import dev.freshet.schemas.avro.LedgerEntry;
import dev.freshet.schemas.avro.Priority;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Commits documents, ledger, failures and checkpoint in one transaction, under an id that fences earlier writers. */
final class KafkaSourceWriter implements SourceWriter {
    private final SourceKey source;
    private final Cluster cluster;
    private final Tables tables;
    private final Topics topics;
    private final int ledgerPartition;
    private final Producer<String, byte[]> producer;
    /** Failures that were written here, which the table may not show yet. */
    private final Set<String> listed = new HashSet<>();

    KafkaSourceWriter(SourceKey source, Cluster cluster, Tables tables) {
        this.source = source;
        this.cluster = cluster;
        this.tables = tables;
        this.topics = cluster.topics();
        this.ledgerPartition = source.partition(cluster.partitions());
        this.producer = cluster.clients().transactionalProducer(topics.name("source." + source));
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public Stored read() {
        Map<String, byte[]> latest = new HashMap<>();
        String prefix = source + "/";
        try (KafkaLog ledger = new KafkaLog(cluster, topics.ledger())) {
            ledger.scan(ledgerPartition, 0, entry -> {
                if (entry.key().startsWith(prefix) || entry.key().equals(source.toString())) {
                    latest.compute(entry.key(), (key, old) -> entry.value());
                }
            });
        }
        byte[] checkpoint = latest.remove(source.toString());
        Map<String, LedgerEntry> entries = new HashMap<>();
        latest.forEach((key, value) -> entries.put(key.substring(prefix.length()), Codec.LEDGER_ENTRY.decode(value)));
        entries.forEach((id, entry) -> {
            if (entry.getTrouble() != ItemTrouble.NONE) {
                listed.add(id);
            }
        });
        return new Stored(
                entries,
                checkpoint == null ? null : Codec.CHECKPOINT.decode(checkpoint).getPosition(),
                groups());
    }

    private Map<String, Set<String>> groups() {
        tables.groups().awaitCurrent();
        return tables.groups().rows().values().stream()
                .filter(group -> group.getWorkspace().equals(source.workspace())
                        && source.name().equals(group.getSource()))
                .collect(Collectors.toMap(
                        group -> Readers.group(group.getName()), group -> Set.copyOf(group.getMembers())));
    }

    @Override
    public void commitGroups(Map<String, Set<String>> changed) {
        List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
        changed.forEach((reader, members) -> {
            String name = reader.substring(reader.indexOf(':') + 1);
            Group group = new Group(
                    source.workspace(), name, members.stream().sorted().toList(), source.name());
            records.add(new ProducerRecord<>(
                    topics.groups(),
                    0,
                    source.workspace() + "/" + name,
                    members.isEmpty() ? null : Codec.GROUP.encode(group)));
        });
        transact(records);
    }

    @Override
    public void commit(List<Change> changes, @Nullable String checkpoint, Priority priority) {
        List<Publication> publications = changes.stream()
                .map(Change::publication)
                .filter(Objects::nonNull)
                .toList();
        Publication.publishReaders(publications, cluster, tables.accessLists());
        // Everything is encoded first: an open transaction holds up every reader of the partitions that it touches.
        List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
        changes.forEach(change -> addRecords(change, priority, records));
        if (checkpoint != null) {
            records.add(ledgerRecord(source.toString(), Codec.CHECKPOINT.encode(new Checkpoint(checkpoint))));
        }
        transact(records);
    }

    void forgetCheckpoint() {
        transact(List.of(ledgerRecord(source.toString(), null)));
    }

    private void addRecords(Change change, Priority priority, List<ProducerRecord<String, byte[]>> records) {
        DocumentKey key = source.document(change.id());
        Publication publication = change.publication();
        if (publication != null || change.withdraw()) {
            byte[] value = publication == null ? null : publication.encode(priority);
            records.add(new ProducerRecord<>(
                    topics.documents(), key.partition(cluster.partitions()), key.toString(), value));
        }
        LedgerEntry entry = change.entry();
        records.add(ledgerRecord(key.toString(), entry == null ? null : Codec.LEDGER_ENTRY.encode(entry)));

        String failureKey = Stage.CONNECTORS + "/" + key;
        String cause = change.failure();
        if (cause != null) {
            listed.add(change.id());
            boolean skipped = entry != null && entry.getTrouble() == ItemTrouble.SKIPPED;
            byte[] failure = Codec.FAILURE.encode(Failures.about(skipped ? Stage.SKIPPED : Stage.CONNECTORS, key, cause)
                    .build());
            records.add(new ProducerRecord<>(topics.failures(), 0, failureKey, failure));
        } else if (listed.remove(change.id())) {
            records.add(new ProducerRecord<>(topics.failures(), 0, failureKey, null));
        }
    }

    private ProducerRecord<String, byte[]> ledgerRecord(String key, byte @Nullable [] value) {
        return new ProducerRecord<>(topics.ledger(), ledgerPartition, key, value);
    }

    private void transact(List<ProducerRecord<String, byte[]>> records) {
        producer.beginTransaction();
        records.stream().map(producer::send).toList().forEach(Futures::get);
        producer.commitTransaction();
    }

    /** Gives an open transaction a moment to abort, so that it does not hold up readers until it times out. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        producer.close(Duration.ofSeconds(2));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
