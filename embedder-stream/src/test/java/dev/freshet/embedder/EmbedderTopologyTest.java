package dev.freshet.embedder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.kafka.stream.StageDriver;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbedderOptions;
import dev.freshet.models.Embedders;
import dev.freshet.models.FakeEmbeddingServer;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Vectors;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Location;
import dev.freshet.schemas.avro.Priority;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbedderTopologyTest {
    private final FakeEmbeddingServer server = new FakeEmbeddingServer(8);
    private final Map<String, Chunk> topic = new HashMap<>();
    private final Resources resources = new Resources();
    private StageDriver driver;

    @BeforeEach
    void start(@TempDir Path state) {
        resources.add(server);
        Embedder embedder =
                resources.add(Embedders.open(server.spec(), new EmbedderOptions(null, 4, 1, Duration.ofMinutes(1))));
        driver = resources.add(new StageDriver(
                Stage.embedder(StageDriver.TOPICS, 1),
                state,
                definition -> EmbedderTopology.build(
                        definition,
                        resources.add(new EmbeddingWorkers(
                                embedder, definition.input(), new Pacer(() -> true), new SimpleMeterRegistry())))));
    }

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldPassANewChunkAtOnceAndAgainWithItsVector() {
        server.stall();
        put(chunk("alpha").setSection(List.of("Travel")));

        assertThat(current("alpha").getVector()).isNull();
        assertThat(driver.backlog().getSize()).isOne();

        server.release();
        drain();
        assertThat(Vectors.toFloats(current("alpha").getVector().getValues())).hasSize(8);
        assertThat(server.inputs()).containsExactly("Travel\n\nalpha");
    }

    @Test
    @DisplayName("Field case 1: a chunk that is deleted while the model has it never returns")
    void shouldDropTheResultForADeletedChunk() {
        stallOn(chunk("doomed"));
        driver.pipe(keyOf("doomed"), null);
        put(chunk("witness"));

        server.release();
        drain();

        assertThat(current("witness").getVector()).isNotNull();
        assertThat(current("doomed")).isNull();
    }

    @Test
    void shouldForwardTheReadersThatAChunkHasWhenItsVectorArrives() {
        stallOn(chunk("alpha"));
        put(chunk("alpha").setInfo(info("docs", "narrow")));

        server.release();
        drain();

        assertThat(current("alpha").getInfo().getAccessList()).isEqualTo("narrow");
        assertThat(current("alpha").getVector()).isNotNull();
        assertThat(server.inputs()).hasSize(1);
    }

    @Test
    void shouldEmbedNeitherAKnownPassageNorItsTwinNorASegment() {
        put(chunk("alpha"));
        drain();

        put(chunk("alpha").setInfo(info("docs", "narrow")));
        driver.pipe(
                keyOf("alpha").replace(":0", ":1"),
                Codec.CHUNK.encode(chunk("alpha").build()));
        driver.pipe(
                ChunkKey.ofTextSegment(Hashes.of("doc"), 0).toString(),
                Codec.CHUNK.encode(chunk("all").setKind(ChunkKind.SEGMENT).build()));

        assertThat(driver.output())
                .extracting(record -> record.value.getVector() != null)
                .endsWith(true, true, false);
        assertThat(driver.backlog().getSize()).isZero();
        assertThat(server.inputs()).containsExactly("alpha");
    }

    @Test
    void shouldEmbedLiveEditsFirstAndThenSourcesInTurn() {
        stallOn(chunk("first"));
        Stream.of("a1", "a2", "a3", "b1")
                .forEach(text -> put(backfill(text).setInfo(info(text.substring(0, 1), "list"))));
        put(chunk("edit"));

        server.release();
        drain();

        assertThat(server.requests())
                .containsExactly(List.of("first"), List.of("edit"), List.of("a1", "b1", "a2", "a3"));
    }

    @Test
    @DisplayName("Field case 5: only a failed batch repeats")
    void shouldRepeatOnlyTheBatchThatFailed() {
        put(chunk("done"));
        drain();
        server.failNext(2, 503, null);
        put(chunk("retried"));
        drain();

        assertThat(server.inputs()).containsExactly("done", "retried", "retried", "retried");
        assertThat(driver.failures()).isEmpty();
    }

    @Test
    void shouldShowWhyItWaitsAndAskNothingUntilRetryAfterHasPassed() {
        server.failNext(1, 429, Duration.ofHours(1));
        put(chunk("first"));
        driver.tickUntil(() -> driver.backlog().getObstacle() != null);

        put(chunk("second"));

        assertThat(driver.backlog().getObstacle()).contains("429");
        await().during(Duration.ofMillis(600)).until(() -> server.inputs().equals(List.of("first")));
    }

    @Test
    @DisplayName("Field case 5: a chunk that is refused for good is listed, and stays without its vector")
    void shouldFindAndListTheOneChunkThatTheProviderRefuses() {
        server.rejectInputsContaining("bad");
        stallOn(chunk("first"));
        Stream.of("one", "bad", "three", "four").forEach(text -> put(chunk(text)));
        server.release();
        drain();

        assertThat(Stream.of("one", "three", "four").map(this::current)).allMatch(chunk -> chunk.getVector() != null);
        assertThat(current("bad").getVector()).isNull();
        assertThat(driver.failures()).extracting(Failure::getDocumentId).containsExactly("doc");

        put(chunk("bad").setInfo(info("docs", "narrow")));
        assertThat(driver.backlog().getSize()).isZero();
        assertThat(driver.failures()).hasSize(1);

        driver.pipe(keyOf("bad"), null);
        assertThat(driver.failures()).isEmpty();
    }

    @Test
    void shouldReadALongBacklogBackFromTheTopic() {
        stallOn(chunk("first"));
        IntStream.range(0, 1200).forEach(number -> put(backfill("chunk " + number)));
        put(backfill("chunk 1199").setInfo(info("docs", "narrow")));
        driver.pipe(keyOf("chunk 1198"), null);
        server.release();
        drain();

        assertThat(current("chunk 1199").getInfo().getAccessList()).isEqualTo("narrow");
        assertThat(topic)
                .hasSize(1200)
                .allSatisfy((key, chunk) -> assertThat(chunk.getVector()).isNotNull());
        assertThat(server.inputs()).hasSize(1200).doesNotHaveDuplicates().doesNotContain("chunk 1198");
    }

    @Test
    void shouldWithdrawAndListAChunkThatCannotBeDecoded() {
        put(chunk("alpha"));
        driver.pipe(keyOf("alpha"), new byte[] {1, 2, 3});
        drain();

        assertThat(current("alpha")).isNull();
        assertThat(driver.deadLetters()).hasSize(1);
    }

    private void stallOn(Chunk.Builder chunk) {
        server.stall();
        put(chunk);
        await().until(() -> server.inputs().contains(chunk.getText()));
    }

    private void drain() {
        driver.tickUntil(() -> driver.backlog().getSize() == 0);
    }

    private void put(Chunk.Builder chunk) {
        driver.pipe(keyOf(chunk.getText()), Codec.CHUNK.encode(chunk.build()));
    }

    private Chunk current(String text) {
        driver.output().forEach(record -> topic.compute(record.key, (key, old) -> record.value));
        return topic.get(keyOf(text));
    }

    private static String keyOf(String text) {
        return new ChunkKey(Hashes.of("doc"), Hashes.of(text), 0).toString();
    }

    private static Chunk.Builder backfill(String text) {
        return chunk(text).setPriority(Priority.BACKFILL);
    }

    private static Chunk.Builder chunk(String text) {
        return Chunk.newBuilder()
                .setInfo(info("docs", "wide"))
                .setText(text)
                .setLocation(Location.newBuilder()
                        .setOrdinal(0)
                        .setStart(0)
                        .setEnd(text.length())
                        .build())
                .setRevision("1")
                .setDocumentLength(text.length());
    }

    private static DocumentInfo info(String source, String accessList) {
        return DocumentInfo.newBuilder()
                .setWorkspace("default")
                .setSource(source)
                .setId("doc")
                .setAccessList(accessList)
                .build();
    }
}
