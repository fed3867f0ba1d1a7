package dev.freshet.app.maintenance;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.concurrent.Threads;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.table.TopicTable;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.schemas.Batches;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.Redo;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the serving generation against the documents topic, and has the stages mend what differs. */
public final class Auditor {
    private static final int EXAMPLES = 50;
    private static final int KEYS_PER_REDO = 5000;
    private static final Duration REPAIR_PATIENCE = Duration.ofMinutes(10);

    /** @param repaired how many differences were mended before the audit that the rest describes */
    record Report(
            int generation,
            long documents,
            long chunks,
            boolean clean,
            long missing,
            long stale,
            long orphaned,
            long repaired,
            List<Example> examples) {}

    record Example(String layer, String kind, @Nullable String document, String chunk) {}

    private record Pass(long documents, long chunks, List<Finding> findings) {}

    private final KafkaConnection connection;
    private final QueryRuntime runtime;

    public Auditor(KafkaConnection connection, QueryRuntime runtime) {
        this.connection = connection;
        this.runtime = runtime;
    }

    synchronized Report audit(boolean repair) {
        Generation generation = connection.tables().catalogs().serving();
        Pass first = pass(generation);
        Pass last = first;
        if (repair && !first.findings().isEmpty()) {
            repair(generation, first.findings());
            last = pass(generation);
        }
        List<Finding> findings = last.findings();
        ToLongFunction<Finding.Kind> count = kind ->
                findings.stream().filter(finding -> finding.kind() == kind).count();
        return new Report(
                generation.getId(),
                last.documents(),
                last.chunks(),
                findings.isEmpty(),
                count.applyAsLong(Finding.Kind.MISSING),
                count.applyAsLong(Finding.Kind.STALE),
                count.applyAsLong(Finding.Kind.ORPHANED),
                Math.max(0, first.findings().size() - findings.size()),
                findings.stream()
                        .limit(EXAMPLES)
                        .map(finding -> new Example(
                                lower(finding.layer()), lower(finding.kind()), finding.document(), finding.chunk()))
                        .toList());
    }

    private Pass pass(Generation generation) {
        QueryRuntime.Searchable serving = runtime.open(generation)
                .orElseThrow(() -> new Refusal(Refusal.Reason.UNAVAILABLE, "Cannot audit: the index is not open yet"));
        PartitionAudit.awaitPipeline(connection, generation);
        connection.tables().failures().awaitCurrent();
        long documents = 0;
        long chunks = 0;
        List<Finding> findings = new ArrayList<>();
        for (int partition = 0; partition < connection.cluster().partitions(); partition++) {
            PartitionAudit audit = new PartitionAudit(connection, serving, partition);
            findings.addAll(audit.run());
            documents += audit.documents();
            chunks += audit.chunks();
        }
        return new Pass(documents, chunks, findings);
    }

    /** Writes nothing itself. Only a layer's own stage can mend it without racing with a newer change. */
    private void repair(Generation generation, List<Finding> findings) {
        TopicTable<Redo> redos = connection.tables().redos();
        List<Stage> stages = connection.progress().stagesOf(generation);
        List<String> ids = new ArrayList<>();
        for (List<Finding> group : findings.stream()
                .collect(Collectors.groupingBy(finding -> List.of(finding.layer(), finding.partition())))
                .values()) {
            Finding.Layer layer = group.get(0).layer();
            Stage stage = switch (layer) {
                case CHUNKS -> stages.get(0);
                case EMBEDDED -> stages.get(1);
                case INDEX -> stages.get(2);
            };
            for (List<Finding> part : Batches.of(group, KEYS_PER_REDO)) {
                List<String> chunks = part.stream().map(Finding::chunk).toList();
                List<String> keys = layer == Finding.Layer.CHUNKS
                        ? part.stream()
                                .map(Finding::document)
                                .filter(Objects::nonNull)
                                .distinct()
                                .toList()
                        : chunks;
                String id = stage.keyFor(UUID.randomUUID());
                redos.put(
                        id,
                        new Redo(
                                stage.name(),
                                part.get(0).partition(),
                                keys,
                                layer == Finding.Layer.CHUNKS ? withHeads(chunks) : chunks));
                ids.add(id);
            }
        }
        Instant deadline = Instant.now().plus(REPAIR_PATIENCE);
        while (ids.stream().anyMatch(redos.rows()::containsKey) && Instant.now().isBefore(deadline)) {
            Threads.pause(Duration.ofMillis(100));
        }
    }

    /** A chunk may look wrong because of its head. */
    private static List<String> withHeads(List<String> chunks) {
        return chunks.stream()
                .map(ChunkKey::parse)
                .flatMap(key -> Stream.of(key, ChunkKey.ofHead(key.document()), ChunkKey.ofReadersHead(key.document())))
                .map(ChunkKey::toString)
                .distinct()
                .toList();
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
