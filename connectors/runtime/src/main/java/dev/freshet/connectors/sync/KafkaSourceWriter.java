package dev.freshet.connectors.sync;

import dev.freshet.kafka.access.AccessListWriter;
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
import dev.freshet.schemas.avro.PartState;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.ReadersChange;
import dev.freshet.schemas.avro.ReadersSent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
    private final AccessListWriter accessLists;
    private final int ledgerPartition;
    private final Producer<String, byte[]> producer;
    /** Failures that were written here, which the table may not show yet. */
    private final Set<String> listed = new HashSet<>();

    /** Items with a change of readers in the documents topic, which goes when their document is replaced. */
    private final Set<String> withReadersRecord = new HashSet<>();

    KafkaSourceWriter(SourceKey source, Cluster cluster, Tables tables) {
        this.source = source;
        this.cluster = cluster;
        this.tables = tables;
        this.topics = cluster.topics();
        this.accessLists = new AccessListWriter(cluster);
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
        Map<String, PartState> parts = new HashMap<>();
        try (KafkaLog ledger = new KafkaLog(cluster, topics.ledger())) {
            ledger.scan(ledgerPartition, 0, entry -> {
                if (entry.key().startsWith(prefix) || entry.key().equals(source.toString())) {
                    latest.compute(entry.key(), (key, old) -> entry.value());
                } else if (entry.key().startsWith(partKey(""))) {
                    byte[] value = entry.value();
                    parts.compute(
                            entry.key().substring(partKey("").length()),
                            (part, old) -> value == null ? null : Codec.PART_STATE.decode(value));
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
            if (entry.getReadersSent() != ReadersSent.WITH_TEXT) {
                withReadersRecord.add(id);
            }
        });
        return new Stored(
                entries,
                checkpoint == null ? null : Codec.CHECKPOINT.decode(checkpoint).getPosition(),
                groups(),
                parts);
    }

    private String partKey(String part) {
        return source + "#" + part;
    }

    @Override
    public void commitParts(Map<String, Optional<PartState>> states, Map<String, LedgerEntry> entries) {
        List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
        entries.forEach((id, entry) ->
                records.add(ledgerRecord(source.document(id).toString(), Codec.LEDGER_ENTRY.encode(entry))));
        states.forEach((part, state) -> records.add(
                ledgerRecord(partKey(part), state.map(Codec.PART_STATE::encode).orElse(null))));
        transact(records);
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
        List<Readers> readers = changes.stream()
                .map(change -> change.publication() == null
                        ? change.readers()
                        : change.publication().readers())
                .filter(Objects::nonNull)
                .toList();
        accessLists.publishAround(readers, () -> commitWithReaders(changes, checkpoint, priority));
    }

    private void commitWithReaders(List<Change> changes, @Nullable String checkpoint, Priority priority) {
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
        LedgerEntry entry = change.entry();
        if (change.readers() != null && entry != null) {
            ReadersChange readers =
                    new ReadersChange(entry.getAccessList(), entry.getReadersSent() == ReadersSent.AHEAD_OF_TEXT);
            records.add(documentRecord(key, key.readersKey(), Codec.READERS_CHANGE.encode(readers)));
            withReadersRecord.add(change.id());
        }
        if (publication != null || change.withdraw()) {
            byte[] value = publication == null ? null : publication.encode(priority);
            records.add(documentRecord(key, key.toString(), value));
            if (withReadersRecord.remove(change.id())) {
                records.add(documentRecord(key, key.readersKey(), null));
            }
        }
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

    private ProducerRecord<String, byte[]> documentRecord(DocumentKey document, String key, byte @Nullable [] value) {
        return new ProducerRecord<>(topics.documents(), document.partition(cluster.partitions()), key, value);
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
