package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.app.node.Role;
import dev.freshet.connectors.Content;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Checkpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ways in which products like this one have failed their users, each through the whole pipeline. */
class FieldCasesTest {
    @TempDir
    Path folder;

    private TestFreshet freshet;
    private Path docs;

    @BeforeEach
    void prepare() throws IOException {
        freshet = new TestFreshet(folder);
        docs = Files.createDirectory(folder.resolve("docs"));
    }

    @AfterEach
    void stop() {
        freshet.close();
    }

    @Test
    @DisplayName("1: a document that is deleted while the embedder has it is never found again")
    void shouldNotLetALateVectorBringADocumentBack() {
        Client admin = freshet.start();
        freshet.model.stall();
        admin.push("doomed", "marmot");
        eventually()
                .until(() -> freshet.model.inputs().contains("marmot")
                        && admin.find("marmot").contains("doomed"));

        admin.delete("doomed");
        eventually().until(() -> admin.find("marmot").isEmpty());
        freshet.model.release();
        admin.push("witness", "vole");

        assertThat(admin.awaitIdle().path("chunks").asInt()).isOne();
        assertThat(admin.find("marmot", "vector")).containsExactly("witness");
    }

    @Test
    @DisplayName("2: an edit does not wait for a backfill of 10,000 pages")
    void shouldFindAnEditInTheMiddleOfABackfill() throws IOException {
        for (int page = 0; page < 10_000; page++) {
            Files.writeString(docs.resolve(page + ".md"), "page " + page);
        }
        freshet.model.stall();
        Client admin = freshet.launch(EnumSet.allOf(Role.class), docs);
        eventually().until(() -> admin.status().path("documents").asInt() > 100);

        Files.writeString(docs.resolve("5000.md"), "capybara");
        eventually().until(() -> admin.find("capybara").contains("5000.md"));
        assertThat(admin.status().path("documents").asInt()).isLessThan(10_000);

        freshet.model.release();
        eventually().until(() -> freshet.model.requests().size() > 1);
        assertThat(freshet.model.requests().get(1)).anyMatch(input -> input.contains("capybara"));
    }

    @Test
    @DisplayName("3 and 4: only changed text is embedded, and the chunks are always exactly the current ones")
    void shouldEmbedNothingForASyncADateOrReadersAndFollowAShrinkingDocument() throws IOException {
        Path page = Files.writeString(docs.resolve("a.md"), sections(200));
        Client admin = freshet.start(docs);
        admin.push("b", "pushed", "updatedAt", "2024-01-01");
        assertThat(admin.awaitIdle().path("chunks").asInt()).isEqualTo(201);
        int embedded = freshet.model.inputs().size();

        assertThat(freshet.command("sync", "docs", "--full").exit()).isZero();
        admin.awaitIdle();
        Files.setLastModifiedTime(page, FileTime.from(Instant.parse("2020-02-02T00:00:00Z")));
        eventually()
                .until(() ->
                        admin.get("/v1/documents?source=docs&id=a.md").body().contains("2020-02-02"));
        admin.push("b", "pushed", "updatedAt", "2025-01-01");
        admin.push("b", "pushed", "updatedAt", "2025-01-01", "readers", List.of("group:few"));
        admin.awaitIdle();
        assertThat(freshet.model.inputs()).hasSize(embedded);

        for (int count : new int[] {3, 200}) {
            Files.writeString(page, sections(count));
            eventually().until(() -> admin.awaitIdle().path("chunks").asInt() == count + 1);
            assertThat(admin.get("/v1/documents?source=docs&id=a.md")
                            .json()
                            .path("chunks")
                            .valueStream()
                            .map(chunk -> chunk.path("section").asString()))
                    .containsExactlyElementsOf(IntStream.range(0, count)
                            .mapToObj(number -> "Part " + number)
                            .toList());
        }
        assertThat(freshet.model.inputs()).hasSize(embedded + 197);
    }

    @Test
    @DisplayName(
            "5: a refused chunk is listed and stays findable by keyword, as everything does while the provider is down")
    void shouldSurviveAFailingProvider() {
        Client admin = freshet.start();
        freshet.model.rejectInputsContaining("forbidden");
        freshet.model.failNext(1, 500, null);
        admin.pushAll("", Stream.of(document("good", "otter"), document("bad", "forbidden otter")))
                .expect(202);

        assertThat(admin.awaitIdle().path("failures").asInt()).isOne();
        assertThat(admin.get("/v1/failures")
                        .json()
                        .path("failures")
                        .get(0)
                        .path("documentId")
                        .asString())
                .isEqualTo("bad");
        assertThat(admin.find("otter")).containsExactlyInAnyOrder("good", "bad");
        assertThat(admin.find("otter", "vector")).containsExactly("good");

        freshet.model.stop();
        admin.push("later", "stoat");
        eventually().until(() -> admin.find("stoat", "hybrid").equals(List.of("later")));
        eventually()
                .untilAsserted(
                        () -> assertThat(admin.status().path("stages").get(1).hasNonNull("obstacle"))
                                .isTrue());
        assertThat(admin.status().path("idle").asBoolean()).isFalse();
        freshet.model.start();
        admin.awaitIdle();
        assertThat(admin.find("stoat", "vector")).startsWith("later");
    }

    @Test
    @DisplayName("6: a source that died with half a transaction written loses nothing, and holds nothing up")
    void shouldFenceAndUndoTheWriterThatDied() throws IOException {
        Files.writeString(docs.resolve("a.md"), "before");
        freshet.start(docs).awaitIdle();
        Cluster cluster = freshet.cluster();
        Topics topics = cluster.topics();
        SourceKey source = new SourceKey("default", "docs");
        DocumentKey ghost = source.document("ghost.md");
        byte[] document = Codec.DOCUMENT.encode(new Content("ghost").toDocument(ghost, Readers.everyone()));
        freshet.stop();
        Files.writeString(docs.resolve("a.md"), "after");

        try (Producer<String, byte[]> dead = cluster.clients().transactionalProducer(topics.name("source." + source))) {
            dead.initTransactions();
            dead.beginTransaction();
            Futures.get(dead.send(
                    new ProducerRecord<>(topics.documents(), ghost.partition(2), ghost.toString(), document)));
            Futures.get(dead.send(new ProducerRecord<>(
                    topics.ledger(),
                    source.partition(2),
                    source.toString(),
                    Codec.CHECKPOINT.encode(new Checkpoint("not even JSON")))));

            Client admin = freshet.start(docs);

            assertThat(admin.awaitIdle().path("failures").asInt()).isZero();
            assertThat(admin.find("before after ghost")).containsExactly("a.md");
            assertThat(admin.find("before")).isEmpty();
            assertThatThrownBy(dead::commitTransaction).isInstanceOf(KafkaException.class);
        }
    }

    @Test
    @DisplayName("7: removing a source takes its documents, and its backlog is not embedded")
    void shouldRemoveASourceWithItsBacklog() throws IOException {
        for (int page = 0; page < 1000; page++) {
            Files.writeString(docs.resolve(page + ".md"), "queued " + page);
        }
        freshet.model.stall();
        Client admin = freshet.start(docs);
        eventually().until(() -> admin.status().path("pendingEmbeddings").asInt() == 1000);
        admin.push("other", "stays");

        assertThat(freshet.command("sources", "remove", "docs").exit()).isZero();
        eventually().until(() -> admin.status().path("pendingEmbeddings").asInt() == 1);
        freshet.model.release();

        assertThat(admin.awaitIdle().path("documents").asInt()).isOne();
        assertThat(freshet.model.requests()).hasSize(2).endsWith(List.of("stays"));
        assertThat(freshet.command("sources").output()).contains("removed");

        freshet.command("sources", "remove", "push");
        assertThat(admin.awaitIdle().path("documents").asInt()).isZero();
    }

    @Test
    @DisplayName("10: a source that is gone, or left out, keeps its documents and holds up no other")
    void shouldKeepTheDocumentsOfAMissingOrPausedSource() throws IOException {
        Path namesake = Files.createDirectories(folder.resolve("other/docs"));
        Files.writeString(docs.resolve("a.md"), "bison");
        Client first = freshet.start(docs, namesake);
        first.awaitIdle();

        Files.move(docs, folder.resolve("unmounted"));
        Files.writeString(namesake.resolve("b.md"), "bison");
        eventually()
                .until(() -> first.awaitIdle().path("failures").asInt() == 1
                        && first.find("bison").size() == 2);
        assertThat(freshet.command("sources").output()).containsPattern("docs +folder +failing +1 .* is missing");

        Client second = freshet.start(namesake);
        assertThat(second.awaitIdle().path("failures").asInt()).isZero();
        assertThat(freshet.command("sources").output())
                .containsPattern("docs +folder +paused")
                .containsPattern("docs-2 +folder +current");
        assertThat(second.find("bison")).containsExactlyInAnyOrder("a.md", "b.md");
    }

    private static String sections(int count) {
        String body =
                "This part says enough about its own subject to stand alone as a passage in the index. ".repeat(3);
        return IntStream.range(0, count)
                .mapToObj(number -> "## Part " + number + "\n\n" + body + "\n\n")
                .collect(Collectors.joining());
    }
}
