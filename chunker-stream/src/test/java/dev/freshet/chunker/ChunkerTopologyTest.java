package dev.freshet.chunker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.freshet.chunker.split.Chunker;
import dev.freshet.chunker.split.Passage;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StageDriver;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Priority;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChunkerTopologyTest {
    static final SourceKey SOURCE = new SourceKey("default", "docs");

    /** A passage a line, so that the tests say exactly which chunks there are. */
    static final Chunker LINES = document -> {
        if (document.getText().contains("poison")) {
            throw new IllegalStateException("cannot split " + document.getText());
        }
        return Pattern.compile(".+")
                .matcher(document.getText())
                .results()
                .map(line -> new Passage(line.group(), List.of(), line.start(), line.end()))
                .toList();
    };

    private final Queue<Runnable> splits = new ArrayDeque<>();
    private final Map<String, Chunk> topic = new HashMap<>();
    private StageDriver driver;

    @BeforeEach
    void start(@TempDir Path state) {
        ChunkerTopology.Offload offload =
                new ChunkerTopology.Offload(size -> splits::add, Runnable::run, new Pacer(() -> true));
        driver = new StageDriver(
                Stage.chunker(StageDriver.TOPICS, 1),
                state,
                definition -> ChunkerTopology.build(definition, LINES, offload));
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    @Test
    void shouldEmitPassagesWithTheirLinesAndThenTheWholeText() {
        put("a", "one\ntwo");

        assertThat(output())
                .extracting(
                        record -> record.value.getKind(),
                        record -> record.value.getText(),
                        record -> record.value.getLocation().getLastLine())
                .containsExactly(
                        tuple(ChunkKind.PASSAGE, "one", 5),
                        tuple(ChunkKind.PASSAGE, "two", 6),
                        tuple(ChunkKind.SEGMENT, "one\ntwo", 6));
    }

    @Test
    void shouldEmitNothingForAnUnchangedDocument() {
        put("a", "one\ntwo");
        output();

        driver.pipe(
                keyOf("a"),
                Codec.DOCUMENT.encode(
                        document("a", "one\ntwo").setPriority(Priority.BACKFILL).build()));
        driver.tick();

        assertThat(output()).isEmpty();
    }

    @Test
    void shouldKeepTheKeyOfAPassageThatMovesAndDeleteOnlyAfterUpserting() {
        put("a", "one\ntwo");
        List<KeyValue<String, Chunk>> before = output();

        put("a", "zero\nnew\ntwo");
        List<KeyValue<String, Chunk>> after = output();

        assertThat(topic).containsKey(before.get(1).key);
        assertThat(after).extracting(record -> record.key).doesNotContain(before.get(1).key);
        assertThat(after.get(3)).isEqualTo(KeyValue.pair(before.get(0).key, null));
        assertThat(after).hasSize(4);
    }

    @Test
    void shouldGiveRepeatedPassagesKeysOfTheirOwn() {
        put("a", "same\nsame");

        assertThat(passages()).containsExactly("same", "same");
    }

    @Test
    @DisplayName("Field case 4: exactly the current chunks, as a document shrinks and grows back")
    void shouldFollowADocumentThatShrinksAndReturns() {
        for (int lines : new int[] {200, 3, 200}) {
            put("a", lines(lines));

            assertThat(passages())
                    .containsExactlyInAnyOrderElementsOf(lines(lines).lines().toList());
        }
    }

    @Test
    void shouldDeleteEveryChunkOfADeletedDocumentAndNoOther() {
        put("a", "one\ntwo");
        put("b", "three");

        driver.pipe(keyOf("a"), null);

        assertThat(passages()).containsExactly("three");
        assertThat(topic).hasSize(2);
    }

    @Test
    void shouldCutTheWholeTextBetweenCharacters() {
        String text = "x" + "🌊".repeat(Chunks.MAX_CHARS);
        put("a", text);

        assertThat(output().stream()
                        .map(record -> record.value)
                        .filter(chunk -> chunk.getKind() == ChunkKind.SEGMENT)
                        .sorted(Comparator.comparing(
                                chunk -> chunk.getLocation().getOrdinal()))
                        .map(Chunk::getText)
                        .collect(Collectors.joining()))
                .isEqualTo(text);
    }

    @Test
    void shouldLetOthersPassALargeDocumentAndWriteItInSlices() {
        put("large", lines(3000));
        put("small", "quick");
        driver.tick();

        assertThat(passages()).containsExactly("quick");
        assertThat(driver.backlog()).isEqualTo(new Backlog(1L, 0L, null));

        splits.remove().run();
        driver.tick();
        assertThat(output())
                .hasSize(Pacer.SLICE_DOCUMENTS)
                .allMatch(record -> record.value.getPriority() == Priority.BACKFILL);

        driver.tickUntil(() -> driver.backlog().getSize() == 0);
        assertThat(passages()).hasSize(3001);
    }

    @Test
    void shouldNeverFinishALargeDocumentThatWasDeletedMeanwhile() {
        put("large", lines(3000));
        driver.tick();
        splits.remove().run();
        driver.tick();

        driver.pipe(keyOf("large"), null);
        driver.tickUntil(() -> driver.backlog().getSize() == 0);
        driver.tick();

        assertThat(output()).hasSize(2 * Pacer.SLICE_DOCUMENTS);
        assertThat(topic).isEmpty();
    }

    @Test
    void shouldWithdrawADocumentWhoseUpdateFailsAndListItWithoutItsText() {
        put("a", "old");
        put("a", "poison secret");
        put("b", "goes on");

        assertThat(passages()).containsExactly("goes on");
        assertThat(driver.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(letter.value.getDocumentId()).isEqualTo("a");
            assertThat(letter.value.getOffset()).isEqualTo(1);
            assertThat(letter.value.toString())
                    .contains("IllegalStateException")
                    .doesNotContain("secret");
        });
        assertThat(driver.failures()).hasSize(1);

        put("a", "mended");
        assertThat(driver.failures()).isEmpty();
    }

    @Test
    void shouldListRecordsThatAreNotDocuments() {
        driver.pipe(keyOf("a"), "not avro".getBytes(UTF_8));
        driver.pipe(
                "no key of ours", Codec.DOCUMENT.encode(document("b", "text").build()));
        driver.pipe(keyOf("c"), Codec.DOCUMENT.encode(document("d", "text").build()));
        driver.pipe(keyOf("e"), new byte[1 << 20]);

        assertThat(output()).isEmpty();
        assertThat(driver.failures()).extracting(Failure::getOffset).containsExactlyInAnyOrder(0L, 1L, 2L, 3L);
    }

    @Test
    void shouldRewriteOrDeleteChunksThatARepairDistrusts() {
        put("a", "one\ntwo");
        String first = output().get(0).key;
        String stray = new ChunkKey(SOURCE.document("a").hash(), Hashes.of("stray"), 0).toString();

        driver.redo(List.of(keyOf("a")), List.of(first, stray));

        assertThat(output())
                .extracting(record -> record.key, record -> record.value == null)
                .containsExactly(tuple(first, false), tuple(stray, true));
    }

    private void put(String id, String text) {
        driver.pipe(keyOf(id), Codec.DOCUMENT.encode(document(id, text).build()));
    }

    private List<KeyValue<String, Chunk>> output() {
        List<KeyValue<String, Chunk>> records = driver.output();
        records.forEach(record -> topic.compute(record.key, (key, old) -> record.value));
        return records;
    }

    private List<String> passages() {
        output();
        return topic.values().stream()
                .filter(chunk -> chunk.getKind() == ChunkKind.PASSAGE)
                .map(Chunk::getText)
                .toList();
    }

    private static String keyOf(String id) {
        return SOURCE.document(id).toString();
    }

    static String lines(int count) {
        return IntStream.range(0, count).mapToObj(line -> "line " + line).collect(Collectors.joining("\n"));
    }

    static Document.Builder document(String id, String text) {
        return Document.newBuilder()
                .setInfo(DocumentInfo.newBuilder()
                        .setWorkspace("default")
                        .setSource("docs")
                        .setId(id)
                        .setAccessList("list")
                        .build())
                .setFirstLine(5)
                .setText(text);
    }
}
