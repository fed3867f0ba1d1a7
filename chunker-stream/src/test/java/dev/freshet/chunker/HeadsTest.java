package dev.freshet.chunker;

import static dev.freshet.chunker.ChunkerTopologyTest.LINES;
import static dev.freshet.chunker.ChunkerTopologyTest.SOURCE;
import static dev.freshet.chunker.ChunkerTopologyTest.document;
import static dev.freshet.chunker.ChunkerTopologyTest.lines;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.chunker.split.Chunker;
import dev.freshet.chunker.split.Passage;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StageDriver;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.ReadersChange;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the chunker writes when something other than all of a document's text changes. */
class HeadsTest {
    private static final DocumentKey KEY = SOURCE.document("a");
    private static final List<String> LISTS = List.of("staff", "board", "public");

    private final Queue<Runnable> splits = new ArrayDeque<>();
    private final Map<String, Chunk> chunks = new HashMap<>();
    private final Map<String, DocumentHead> heads = new HashMap<>();
    private Runnable betweenRecords = () -> {};
    private boolean quick = true;
    private StageDriver driver;

    @BeforeEach
    void start(@TempDir Path state) {
        Chunker chunker = new Chunker() {
            @Override
            public List<Passage> split(Document document) {
                return LINES.split(document);
            }

            @Override
            public boolean isQuick() {
                return quick;
            }
        };
        Function<DocumentSize, Executor> splitting =
                size -> size == DocumentSize.SMALL && !quick ? Runnable::run : splits::add;
        ChunkerTopology.Offload offload = new ChunkerTopology.Offload(splitting, Runnable::run, new Pacer(() -> true));
        driver = new StageDriver(
                Stage.chunker(StageDriver.TOPICS, 1),
                state,
                definition -> ChunkerTopology.build(definition, chunker, offload));
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    @Test
    void shouldWriteOneRecordForNewReadersOrANewDate() {
        put(lines(200), "staff", 1);
        assertThat(drain()).isEqualTo(201);

        put(lines(200), "board", 1);
        assertThat(drain()).isOne();
        put(lines(200), "board", 2);
        assertThat(drain()).isOne();
        changeReaders("public", false);
        assertThat(drain()).isOne();

        assertHolds(lines(200), "public", 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s and more", "a new first line\n%s"})
    void shouldWriteOnlyWhatAnEditChanged(String edit) {
        put(lines(200), "staff", 1);
        drain();

        put(edit.formatted(lines(200)), "staff", 2);

        assertThat(drain()).isLessThanOrEqualTo(4);
        assertHolds(edit.formatted(lines(200)), "staff", 2);
    }

    @Test
    void shouldKeepAHeadSmallHoweverMuchHasMoved() {
        put(lines(250), "staff", 1);
        String shuffled =
                lines(250).replace("0\n", "0\n\n").replace("5\n", "5\n\n").replace("7\n", "7\n\n");
        put(shuffled, "staff", 1);
        drain();

        assertThat(heads.values())
                .singleElement()
                .satisfies(head -> assertThat(head.getLayout().getShifts()).hasSize(ChunkDiff.MAX_SHIFTS));
        assertHolds(shuffled, "staff", 1);
    }

    @Test
    void shouldNarrowAndDeleteALargeDocumentBeforeAnyOfItIsSplit() {
        put(lines(3000), "staff", 1);
        settle();

        put(lines(3000).replace("line", "row"), "board", 2);
        assertThat(drain()).isOne();
        assertThat(shownTo("staff")).isEmpty();
        assertThat(shownTo("board")).isEmpty();
        assertThat(shownTo("staff", "board")).hasSize(3002);

        driver.pipe(KEY.toString(), null);
        assertThat(drain()).isOne();
        assertThat(shownTo("staff", "board")).isEmpty();
        settle();
        assertThat(chunks).isEmpty();
        assertThat(heads).isEmpty();
    }

    @Test
    void shouldLetASmallDocumentPassLargeOnesUnderASlowChunker() {
        quick = false;
        Stream.of("b", "c", "d", "e")
                .forEach(id -> driver.pipe(
                        SOURCE.document(id).toString(),
                        Codec.DOCUMENT.encode(document(id, "x".repeat(2 << 20)).build())));
        put("small", "staff", 1);

        driver.tick();
        driver.tick();
        drain();

        assertThat(splits).hasSize(2);
        assertHolds("small", "staff", 1);
    }

    @Test
    void shouldNotUndoNewerReadersInARepair() {
        put(lines(3), "public", 1);
        changeReaders("board", false);
        drain();
        betweenRecords = () -> assertThat(shownTo("public")).isEmpty();

        driver.redo(List.of(KEY.toString()), List.copyOf(chunks.keySet()));

        assertThat(drain()).isGreaterThanOrEqualTo(4);
        assertHolds(lines(3), "board", 1);
    }

    @Test
    void shouldWithdrawADocumentWhoseNewReadersCannotBeRead() {
        put(lines(3), "public", 1);

        driver.pipe(KEY.readersKey(), new byte[] {1, 2, 3});

        drain();
        assertThat(chunks).isEmpty();
        assertThat(driver.failures()).extracting(Failure::getDocumentId).containsExactly("a");
    }

    /** Also between records, since the sink may stop between any two. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void shouldNeverShowALineToThoseWhoWereNeverAllowedIt(long seed) {
        Random random = new Random(seed);
        Map<String, Set<String>> allowed = new HashMap<>();
        List<String> text = new ArrayList<>();
        List<String> current = new ArrayList<>(List.of("staff"));
        Set<String> deleted = new HashSet<>();
        int written = 0;
        for (int step = 0; step < 40; step++) {
            quick = seed % 3 != 0;
            String readers = random.nextBoolean() ? current.get(0) : LISTS.get(random.nextInt(LISTS.size()));
            current.set(0, readers);
            int kind = text.isEmpty() ? 0 : random.nextInt(7);
            if (kind <= 2) {
                text.removeIf(line -> kind == 0 || random.nextInt(10) == 0);
                for (int added = random.nextInt(3) == 0 ? 320 : 1 + random.nextInt(4); added > 0; added--) {
                    text.add(random.nextInt(text.size() + 1), "line " + written++);
                }
            }
            boolean textFollows = kind == 5;
            if (kind == 6) {
                text.clear();
                driver.pipe(KEY.toString(), null);
            } else if (kind >= 4) {
                changeReaders(readers, textFollows);
            } else {
                put(String.join("\n", text), readers, step);
            }
            if (!textFollows) {
                text.forEach(line ->
                        allowed.computeIfAbsent(line, unused -> new HashSet<>()).add(readers));
            }
            betweenRecords = () -> LISTS.forEach(list -> assertThat(shownTo(list).stream()
                            .filter(chunk -> chunk.getKind() == ChunkKind.PASSAGE)
                            .map(Chunk::getText)
                            .filter(line ->
                                    deleted.contains(line) || !allowed.get(line).contains(list)))
                    .isEmpty());
            drain();
            if (kind == 6) {
                deleted.addAll(allowed.keySet());
            }
            // The change is out, whatever text is still to come.
            LISTS.stream()
                    .filter(list -> text.isEmpty() || !list.equals(readers))
                    .forEach(list -> assertThat(shownTo(list)).isEmpty());
            for (int ticks = random.nextInt(5); ticks > 0; ticks--) {
                advance();
            }
        }
        text.add("line last");
        text.forEach(
                line -> allowed.computeIfAbsent(line, unused -> new HashSet<>()).add("staff"));
        put(String.join("\n", text), "staff", 99);
        settle();
        assertHolds(String.join("\n", text), "staff", 99);
    }

    private void assertHolds(String text, String readers, int day) {
        Map<String, String> resolved = new HashMap<>();
        Heads all = new Heads(List.copyOf(heads.values()));
        chunks.forEach((key, chunk) -> resolved.put(key, Chunks.fingerprint(all.resolve(chunk))));
        assertThat(resolved).isEqualTo(new ChunkPlanner(LINES).fingerprints(documentOf(text, readers, day)));
        assertThat(shownTo(readers)).hasSameSizeAs(chunks.keySet());
    }

    private List<Chunk> shownTo(String... lists) {
        Heads all = new Heads(List.copyOf(heads.values()));
        return chunks.values().stream()
                .map(all::withAttributes)
                .filter(chunk -> all.shows(chunk, Set.of(lists)::contains))
                .toList();
    }

    private void settle() {
        driver.tickUntil(() -> {
            advance();
            return driver.backlog().getSize() == 0;
        });
        drain();
    }

    private void advance() {
        Optional.ofNullable(splits.poll()).ifPresent(Runnable::run);
        driver.tick();
        drain();
    }

    /** Gives the number of records. It looks on both sides of each head, and now and then between chunks. */
    private int drain() {
        List<KeyValue<String, byte[]>> records = driver.records();
        for (int i = 0; i < records.size(); i++) {
            KeyValue<String, byte[]> record = records.get(i);
            boolean head = ChunkKey.parse(record.key).isHead();
            if (head) {
                betweenRecords.run();
                heads.compute(record.key, (key, old) -> record.value == null ? null : Codec.HEAD.decode(record.value));
            } else {
                chunks.compute(
                        record.key, (key, old) -> record.value == null ? null : Codec.CHUNK.decode(record.value));
            }
            if (head || i % 20 == 0 || i == records.size() - 1) {
                betweenRecords.run();
            }
        }
        return records.size();
    }

    private void put(String text, String readers, int day) {
        driver.pipe(KEY.toString(), Codec.DOCUMENT.encode(documentOf(text, readers, day)));
    }

    private void changeReaders(String readers, boolean textFollows) {
        driver.pipe(KEY.readersKey(), Codec.READERS_CHANGE.encode(new ReadersChange(readers, textFollows)));
    }

    private static Document documentOf(String text, String readers, int day) {
        Document.Builder document = document("a", text);
        return document.setInfo(DocumentInfo.newBuilder(document.getInfo())
                        .setAccessList(readers)
                        .setUpdatedAt(Instant.EPOCH.plus(Duration.ofDays(day)))
                        .build())
                .build();
    }
}
