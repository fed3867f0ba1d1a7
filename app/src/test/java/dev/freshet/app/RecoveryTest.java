package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.app.node.Role;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.index.SearchIndex;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Chunk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.util.FileSystemUtils;

/** What is lost, restored or damaged outside the pipeline heals from Kafka. */
class RecoveryTest {
    private static final SourceKey PUSH = new SourceKey("default", "push");

    @TempDir
    Path folder;

    @AutoClose
    private TestFreshet freshet;

    @BeforeEach
    void prepare() {
        freshet = new TestFreshet(folder);
    }

    @Test
    void shouldRestoreALostDataFolderWithoutEmbedding() throws IOException {
        Client admin = freshet.start();
        admin.push("a", "lynx");
        admin.awaitIdle();
        freshet.stop();
        FileSystemUtils.deleteRecursively(freshet.data);

        admin = freshet.start();
        assertThat(admin.find("lynx")).containsExactly("a");
        admin.push("a", "lynx", "readers", List.of());
        admin.awaitIdle();

        assertThat(freshet.model.inputs()).containsExactly("lynx");
        assertThat(admin.find("lynx", "vector")).containsExactly("a");
    }

    @Test
    void shouldEraseDeletedTextAndNotLetAnOldIndexBringItBack() throws IOException {
        freshet.settings.put("retention", Map.of("erase-after", "4s", "tombstones", "1s"));
        Client admin = freshet.start();
        admin.push("kept", "marten kept");
        admin.push("deleted", "marten confidential");
        admin.awaitIdle();
        Topics topics = freshet.cluster().topics();
        freshet.stop();
        assertThat(filesHolding("confidential", "state")).isEmpty();
        assertThat(filesHolding("confidenti", "index")).isNotEmpty();
        FileSystemUtils.copyRecursively(freshet.data.resolve("index"), folder.resolve("backup"));

        admin = freshet.start();
        admin.delete("deleted");
        admin.awaitIdle();
        awaitForgotten("deleted", topics.documents(), topics.chunks(1), topics.embedded(1));
        eventually()
                .ignoreExceptions()
                .until(() -> filesHolding("confidenti", "index").isEmpty());
        freshet.stop();
        FileSystemUtils.deleteRecursively(freshet.data.resolve("index"));
        FileSystemUtils.copyRecursively(folder.resolve("backup"), freshet.data.resolve("index"));

        assertThat(freshet.start().find("marten")).containsExactly("kept");
    }

    @ParameterizedTest
    @EnumSource(names = {"CHUNKER", "EMBEDDER"})
    void shouldFindTheDeletionsThatAStageSleptThrough(Role absent) {
        freshet.settings.put("search", Map.of("max-staleness", "3s"));
        freshet.settings.put("retention", Map.of("erase-after", "4s", "tombstones", "1s"));
        Client admin = freshet.start();
        admin.push("kept", "ferret");
        admin.push("deleted", "ferret");
        admin.awaitIdle();

        Client partial = freshet.launch(EnumSet.complementOf(EnumSet.of(absent)));
        partial.delete("deleted");
        Topics topics = freshet.cluster().topics();
        awaitForgotten("deleted", absent == Role.CHUNKER ? topics.documents() : topics.chunks(1));
        Client.Reply refusal = eventually()
                .until(() -> partial.post("/v1/search", Map.of("query", "ferret")), reply -> reply.status() == 503);
        assertThat(refusal.body()).contains(absent + ".g1");

        assertThat(freshet.start().find("ferret")).containsExactly("kept");
    }

    @Test
    void shouldReportAndRepairEveryLayer() {
        Client admin = freshet.start();
        Stream.of("a", "b", "c").forEach(id -> admin.push(id, "wren " + id));
        admin.awaitIdle();
        assertThat(freshet.command("audit"))
                .isEqualTo(new TestFreshet.Ran(0, "Generation 1: 3 documents, 3 chunks. Clean.\n"));
        Topics topics = freshet.cluster().topics();
        LogRecord a = passageOf("a", topics.chunks(1));
        LogRecord b = passageOf("b", topics.embedded(1));
        LogRecord c = passageOf("c", topics.embedded(1));
        ChunkKey orphan = new ChunkKey(PUSH.document("a").hash(), Hashes.of("orphan"), 0);

        freshet.write(topics.chunks(1), orphan.partition(2), orphan.toString(), a.value());
        freshet.write(topics.chunks(1), orphan.partition(2), a.key(), null);
        byte[] stale = Codec.CHUNK.encode(Chunk.newBuilder(Codec.CHUNK.decode(b.value()))
                .setText("tampered")
                .build());
        freshet.write(topics.embedded(1), ChunkKey.parse(b.key()).partition(2), b.key(), stale);
        admin.awaitIdle();
        freshet.indexOfServing()
                .apply(List.of(new SearchIndex.Change(
                        ChunkKey.parse(c.key()), ChunkKey.parse(c.key()).partition(2), null)));

        TestFreshet.Ran audit = freshet.command("audit");
        assertThat(audit.exit()).isOne();
        assertThat(audit.output())
                .contains("2 missing, 1 stale, 1 orphaned")
                .containsPattern("chunks +orphaned +default/push/a")
                .containsPattern("embedded +stale +default/push/b")
                .containsPattern("index +missing +default/push/c");

        assertThat(freshet.command("audit", "--repair").output()).contains("Repaired 4 differences", "Clean.");
        admin.awaitIdle();
        assertThat(admin.find("wren", "vector")).containsExactlyInAnyOrder("a", "b", "c");
        assertThat(admin.find("tampered")).isEmpty();
    }

    @Test
    void shouldRefuseAChangedPartitionCount() {
        freshet.launch(EnumSet.of(Role.CHUNKER));
        freshet.environment.put("FRESHET_KAFKA_PARTITIONS", "3");

        assertThatThrownBy(freshet::start)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("has 2 partitions, not 3");
    }

    /** Until compaction has left nothing of a document in some topics, not even its tombstones. */
    private void awaitForgotten(String id, String... topics) {
        DocumentKey key = PUSH.document(id);
        eventually()
                .until(() -> Stream.of(topics)
                        .flatMap(topic -> freshet.read(topic).stream())
                        .noneMatch(entry -> entry.key().equals(key.toString())
                                || entry.key().startsWith(key.hash())));
    }

    private LogRecord passageOf(String id, String topic) {
        return freshet.read(topic).stream()
                .filter(entry -> entry.key().startsWith(PUSH.document(id).hash())
                        && !ChunkKey.parse(entry.key()).isTextSegment())
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private List<Path> filesHolding(String text, String under) throws IOException {
        List<Path> holding = new ArrayList<>();
        try (Stream<Path> files = Files.walk(freshet.data.resolve(under))) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(path -> !path.toString().endsWith("lock"))
                    .toList()) {
                if (Files.readString(file, StandardCharsets.ISO_8859_1).contains(text)) {
                    holding.add(file);
                }
            }
        }
        return holding;
    }
}
