package dev.freshet.app.maintenance;

import static java.util.Objects.requireNonNull;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.maintenance.Finding.Kind;
import dev.freshet.app.maintenance.Finding.Layer;
import dev.freshet.app.maintenance.TopicContents.Seen;
import dev.freshet.chunker.ChunkPlanner;
import dev.freshet.chunker.split.Chunkers;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.Tagger;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.models.TokenCounters;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Generation;
import dev.freshet.schemas.avro.ReadersChange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Compares one partition through all its layers, while changes go on. Each layer is read once all that the last one held
 * has reached it, and documents that changed meanwhile are left out.
 */
final class PartitionAudit {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final KafkaConnection connection;
    private final Generation generation;
    private final SearchIndex index;
    private final int partition;
    private final List<Stage> stages;
    private final Map<String, String> documentsByHash = new HashMap<>();
    private final List<Finding> findings = new ArrayList<>();
    private final Set<String> changing = new HashSet<>();
    private int documents;
    private int chunks;

    PartitionAudit(KafkaConnection connection, QueryRuntime.Searchable serving, int partition) {
        this.connection = connection;
        this.generation = serving.generation();
        this.index = serving.index();
        this.partition = partition;
        this.stages = connection.progress().stagesOf(generation);
    }

    List<Finding> run() {
        Stage embedder = stages.get(1);
        Stage sink = stages.get(2);
        long began =
                connection.cluster().endOffset(new TopicPartition(stages.get(0).input(), partition));
        Map<String, Seen> planned = plan();
        awaitPipeline(connection, generation);
        boolean allEmbedded = connection.progress().backlog(embedder) == 0;
        TopicContents chunksTopic = contentsOf(embedder.input());
        Map<String, Seen> resolved = chunksTopic.resolved();
        Map<String, Seen> split = chunksTopic.asWritten();
        TopicContents embeddedTopic = contentsOf(sink.input());
        Map<String, Seen> embedded = embeddedTopic.asWritten();
        Map<String, Seen> tagged = embeddedTopic.asIndexed(Tagger.of(generation));
        awaitPipeline(connection, generation);
        Map<String, Seen> indexed = new HashMap<>();
        index.forEach(
                partition,
                entry -> indexed.put(entry.key().toString(), new Seen(entry.fingerprint(), entry.hasVector())));
        connection.tables().failures().awaitCurrent();

        compare(Layer.CHUNKS, planned, resolved, key -> false);
        compare(
                Layer.EMBEDDED,
                split,
                embedded,
                key -> allEmbedded && ChunkKey.parse(key).isPassage() && !isListed(embedder, key));
        compare(
                Layer.INDEX,
                tagged,
                indexed,
                key -> requireNonNull(tagged.get(key)).hasVector() && !isListed(sink, key));

        scan(stages.get(0).input(), began, entry -> changing.add(Hashes.of(documentOf(entry))));
        return findings.stream()
                .filter(finding ->
                        !changing.contains(ChunkKey.parse(finding.chunk()).document()))
                .toList();
    }

    int documents() {
        return documents;
    }

    int chunks() {
        return chunks;
    }

    static void awaitPipeline(KafkaConnection connection, Generation generation) {
        Progress.Barrier barrier = connection.progress().barrier(generation);
        if (!barrier.await(PATIENCE)) {
            throw new Refusal(
                    Refusal.Reason.UNAVAILABLE,
                    "Cannot audit: " + barrier.waitingFor().orElseThrow().describe() + " has not caught up");
        }
    }

    /** Splits every current document again, trusting nothing that the chunker has stored. */
    private Map<String, Seen> plan() {
        String topic = stages.get(0).input();
        ChunkPlanner planner =
                new ChunkPlanner(Chunkers.create(generation.getChunker(), TokenCounters.of(generation.getEmbedding())));
        Map<String, Long> last = new HashMap<>();
        Map<String, byte[]> readers = new HashMap<>();
        scan(topic, 0, entry -> {
            last.put(entry.key(), entry.offset());
            String document = documentOf(entry);
            if (document.equals(entry.key())) {
                readers.remove(document);
            } else if (entry.value() != null) {
                readers.put(document, entry.value());
            }
        });
        Map<String, Seen> planned = new HashMap<>();
        scan(topic, 0, entry -> {
            byte[] value = entry.value();
            if (value != null
                    && documentOf(entry).equals(entry.key())
                    && !isListed(stages.get(0), DocumentKey.READERS_PREFIX + entry.key())
                    && Objects.equals(last.get(entry.key()), entry.offset())
                    && !isListed(stages.get(0), entry.key())) {
                DocumentKey key = DocumentKey.parse(entry.key());
                documentsByHash.put(key.hash(), entry.key());
                planner.fingerprints(withReaders(ChunkPlanner.decode(key, value), readers.get(entry.key())))
                        .forEach((chunk, fingerprint) -> planned.put(chunk, new Seen(fingerprint, false)));
                documents++;
            }
        });
        chunks = (int) planned.keySet().stream()
                .filter(key -> ChunkKey.parse(key).isPassage())
                .count();
        return planned;
    }

    private Document withReaders(Document document, byte @Nullable [] record) {
        if (record == null) {
            return document;
        }
        ReadersChange change = Codec.READERS_CHANGE.decode(record);
        if (change.getTextFollows()) {
            changing.add(DocumentKey.of(document.getInfo()).hash());
        }
        return Document.newBuilder(document)
                .setInfo(Chunks.withReaders(document.getInfo(), change.getAccessList()))
                .build();
    }

    /** The key of the document that a record of the documents topic is about. */
    private static String documentOf(LogRecord entry) {
        return entry.key().startsWith(DocumentKey.READERS_PREFIX)
                ? entry.key().substring(DocumentKey.READERS_PREFIX.length())
                : entry.key();
    }

    private TopicContents contentsOf(String topic) {
        return new TopicContents(visitor -> scan(topic, 0, visitor), documentsByHash);
    }

    private void compare(
            Layer layer, Map<String, Seen> expected, Map<String, Seen> found, Predicate<String> needsVector) {
        expected.forEach((key, wanted) -> {
            Seen seen = found.get(key);
            if (seen == null) {
                note(layer, Kind.MISSING, key);
            } else if (!seen.fingerprint().equals(wanted.fingerprint())
                    || (!seen.hasVector() && needsVector.test(key))) {
                note(layer, Kind.STALE, key);
            }
        });
        found.keySet().stream()
                .filter(key -> !expected.containsKey(key))
                .forEach(key -> note(layer, Kind.ORPHANED, key));
    }

    private void note(Layer layer, Kind kind, String chunk) {
        findings.add(new Finding(
                layer,
                kind,
                partition,
                chunk,
                documentsByHash.get(ChunkKey.parse(chunk).document())));
    }

    private boolean isListed(Stage stage, String key) {
        return connection.tables().failures().get(stage.keyFor(key)).isPresent();
    }

    private void scan(String topic, long from, Consumer<LogRecord> visitor) {
        try (KafkaLog log = new KafkaLog(connection.cluster(), topic)) {
            log.scan(partition, from, visitor);
        }
    }
}
