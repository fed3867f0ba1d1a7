package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.kafka.cluster.Futures;
import dev.freshet.milvus.MilvusLite;
import dev.freshet.models.FakeEmbeddingServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RebuildTest {
    @TempDir
    Path folder;

    @AutoClose
    private TestFreshet freshet;

    @BeforeEach
    void prepare() {
        freshet = new TestFreshet(folder);
    }

    @Test
    void shouldReplayWithoutEmbeddingWhileSearchNeverFailsOrThinsOut() {
        Client admin = freshet.start();
        admin.pushAll("", IntStream.range(0, 150).mapToObj(number -> document("d" + number, "heron " + number)))
                .expect(202);
        admin.awaitIdle();
        int embedded = freshet.model.inputs().size();

        CompletableFuture<TestFreshet.Ran> rebuild = CompletableFuture.supplyAsync(() -> freshet.command("rebuild"));
        do {
            assertThat(admin.find("heron")).hasSize(150);
        } while (!rebuild.isDone());

        assertThat(rebuild.join().output()).contains("Generation 2 is serving", "Generation 1 is kept");
        assertThat(admin.awaitIdle().path("generation").asInt()).isEqualTo(2);
        assertThat(freshet.model.inputs()).hasSize(embedded);
        assertThat(admin.find("heron", "vector")).hasSize(150);

        freshet.command("rebuild", "--drop");
        eventually().until(() -> !Files.exists(freshet.data.resolve("index/g1")));
        admin.push("later", "egret");
        admin.awaitIdle();
        assertThat(admin.find("egret", "vector")).startsWith("later");
    }

    @Test
    @DisplayName("Field case 8: another model, with every source offline, across a restart, and back again")
    void shouldSwitchModelsFromKafkaAloneAndRollBackWithoutUndoingChanges() throws IOException {
        Path docs = Files.createDirectory(folder.resolve("docs"));
        Files.writeString(docs.resolve("a.md"), "badger from a file");
        freshet.environment.put("OLD_KEY", "old-secret");
        Map<String, Object> first = TestFreshet.embedding(freshet.model, "first");
        first.put("api-key", "${OLD_KEY}");
        freshet.settings.put("embedding", first);
        Client admin = freshet.start(docs);

        admin.pushAll("", Stream.of("kept", "deleted", "narrowed").map(id -> document(id, "badger " + id)))
                .expect(202);
        String token = admin.as("ada@example.com").token();
        admin.awaitIdle();
        freshet.stop();
        Files.move(docs, folder.resolve("offline"));

        try (FakeEmbeddingServer wider = new FakeEmbeddingServer(3072)) {
            freshet.settings.put("embedding", TestFreshet.embedding(wider, "second"));
            admin = freshet.start(docs);
            assertThat(admin.awaitIdle().path("notices").toString()).contains("embedding model", "freshet rebuild");
            assertThat(admin.find("badger", "vector")).hasSize(4);
            assertThat(freshet.model.lastAuthorization()).isEqualTo("Bearer old-secret");
            assertThat(admin.get("/v1/rebuild").body()).contains("OLD_KEY").doesNotContain("old-secret");
            assertThat(wider.inputs()).isEmpty();

            wider.stall();
            admin.post("/v1/rebuild", Map.of()).expect(202);
            eventually().until(() -> !wider.inputs().isEmpty());
            admin.delete("deleted");
            assertThat(admin.status().path("idle").asBoolean()).isFalse();
            assertThat(admin.status().path("generation").asInt()).isOne();
            freshet.stop();
            wider.release();

            admin = freshet.start(docs);
            Client ada = new Client(admin.url(), token);
            assertThat(admin.awaitIdle().path("generation").asInt()).isEqualTo(2);
            assertThat(ada.find("badger", "vector")).containsExactlyInAnyOrder("a.md", "kept", "narrowed");
            assertThat(wider.inputs()).contains("badger");
            admin.assertAuditIsClean();

            admin.push("narrowed", "badger narrowed", "readers", List.of());
            assertThat(freshet.command("rebuild", "--rollback").output()).startsWith("Generation 1 is serving");
            assertThat(ada.find("badger")).containsExactlyInAnyOrder("a.md", "kept");

            freshet.command("rebuild", "--drop");
            eventually()
                    .until(() -> Futures.get(
                                    freshet.cluster().admin().listTopics().names())
                            .stream()
                            .noneMatch(topic ->
                                    topic.startsWith(freshet.cluster().topics().prefix()) && topic.contains(".g2")));
        }
    }

    @Test
    void shouldNotSwitchToAModelThatRefusesTheCorpus() {
        Client admin = freshet.start();
        admin.pushAll("", IntStream.range(0, 20).mapToObj(number -> document("d" + number, "shrew " + number)))
                .expect(202);
        admin.awaitIdle();
        freshet.model.rejectInputsContaining("shrew");
        freshet.settings.put("embedding", TestFreshet.embedding(freshet.model, "mistyped"));
        Client restarted = freshet.start();

        freshet.command("rebuild", "--no-wait");
        eventually().until(() -> restarted.status().path("notices").toString().contains("refused 20 chunks"));
        freshet.command("rebuild", "--cancel");

        assertThat(restarted.awaitIdle().path("generation").asInt()).isOne();
        assertThat(restarted.status().path("failures").asInt()).isZero();
    }

    @Test
    void shouldMoveFromLuceneToMilvusWithoutEmbedding() {
        MilvusLite.assumeAvailable();
        Client admin = freshet.start();
        admin.push("a", "puffin on a cliff");
        admin.push("b", "puffin in secret", "readers", List.of());
        admin.awaitIdle();

        try (MilvusLite milvus = MilvusLite.start()) {
            freshet.settings.put("index", Map.of("type", "milvus", "uri", milvus.uri()));
            admin = freshet.start();
            assertThat(freshet.command("rebuild").exit()).isZero();

            assertThat(freshet.model.inputs()).hasSize(2);
            assertThat(admin.get("/v1/rebuild")
                            .json()
                            .path("generations")
                            .get(1)
                            .path("index")
                            .path("type")
                            .asString())
                    .isEqualTo("milvus");
            assertThat(admin.as("ada@example.com").find("puffin", "hybrid")).containsExactly("a");
            admin.assertAuditIsClean();
            freshet.stop();
        }
    }
}
