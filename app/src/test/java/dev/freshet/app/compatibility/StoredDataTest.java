package dev.freshet.app.compatibility;

import static dev.freshet.app.compatibility.StoredContent.ADA;
import static dev.freshet.app.compatibility.StoredContent.BOB;
import static dev.freshet.app.compatibility.StoredContent.CREW_NOTE;
import static dev.freshet.app.compatibility.StoredContent.CYD;
import static dev.freshet.app.compatibility.StoredContent.DELETED;
import static dev.freshet.app.compatibility.StoredContent.DELETED_NOTE;
import static dev.freshet.app.compatibility.StoredContent.EVE;
import static dev.freshet.app.compatibility.StoredContent.EVERYONE;
import static dev.freshet.app.compatibility.StoredContent.LARGE;
import static dev.freshet.app.compatibility.StoredContent.LARGE_READERS;
import static dev.freshet.app.compatibility.StoredContent.LARGE_TEXT;
import static dev.freshet.app.compatibility.StoredContent.MANUAL;
import static dev.freshet.app.compatibility.StoredContent.MANUAL_TEXT;
import static dev.freshet.app.compatibility.StoredContent.OF_FINANCE;
import static dev.freshet.app.compatibility.StoredContent.OF_STAFF;
import static dev.freshet.app.compatibility.StoredContent.OF_USER;
import static dev.freshet.app.compatibility.StoredContent.OPEN;
import static dev.freshet.app.compatibility.StoredContent.PENDING;
import static dev.freshet.app.compatibility.StoredContent.SEARCHABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.app.Client;
import dev.freshet.app.compatibility.Installation.Index;
import dev.freshet.app.compatibility.StoredContent.Document;
import dev.freshet.app.compatibility.StoredContent.Receipt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Starts today's code on the files that a release left, and looks at it only from outside. */
class StoredDataTest {
    private static final String RELEASES = "dev.freshet.app.compatibility.Release#all";

    @TempDir
    Path folder;

    @AutoClose
    private Installation installation;

    private Client admin;
    private Receipt receipt;

    /** What search should show by now. A deleted document has no readers. */
    private final Map<String, Document> expected = new LinkedHashMap<>();

    @ParameterizedTest
    @MethodSource(RELEASES)
    void shouldOpenADataFolderWithLucene(Release release) throws IOException {
        opensWhole(release, Index.LUCENE);
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void shouldOpenADataFolderWithMilvus(Release release) throws IOException {
        opensWhole(release, Index.MILVUS);
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void shouldRestoreIndexAndStateFromTheTopicsAlone(Release release) throws IOException {
        unpack(release, Index.LUCENE);
        FileSystemUtils.deleteRecursively(folder.resolve("data/index"));
        FileSystemUtils.deleteRecursively(folder.resolve("data/state"));

        start(Index.LUCENE);

        assertThat(OldRecordReads.count(folder, ".embedded")).isGreaterThanOrEqualTo(receipt.chunks());
        assertThat(OldRecordReads.count(folder, "-changelog")).isGreaterThanOrEqualTo(receipt.chunks());
        hasAllThatWasStored();
        embedsOnlyWhatAnEditChanges();
        appliesNewReadersAndDeletions();
    }

    private void opensWhole(Release release, Index index) throws IOException {
        unpack(release, index);

        start(index);

        int few = receipt.chunks() / 10;
        assertThat(OldRecordReads.count(folder, ".embedded"))
                .as("records replayed into the index")
                .isLessThan(few);
        assertThat(OldRecordReads.count(folder, "-changelog"))
                .as("records restored into state stores")
                .isLessThan(few);
        hasAllThatWasStored();
        embedsOnlyWhatAnEditChanges();
        appliesNewReadersAndDeletions();
        rebuildsWithoutEmbedding();
    }

    private void unpack(Release release, Index index) throws IOException {
        Tarball.unpack(release.storedData(index), folder);
        receipt = Client.JSON.readValue(Files.readString(folder.resolve("receipt.json")), Receipt.class);
        installation = new Installation(release, folder);
        installation.settings.put("kafka", Map.of("interceptor.classes", OldRecordReads.class.getName()));
        StoredContent.fillAsLeft(installation.notes);
        SEARCHABLE.forEach(this::expect);
        expect(DELETED);
        expect(DELETED_NOTE);
    }

    private void start(Index index) throws IOException {
        admin = installation.start(Installation.CURRENT_CODE, index);

        assertThat(installation.model.inputs())
                .as("embedded at the start")
                .singleElement()
                .asString()
                .contains(PENDING.passage());
        assertThat(installation.notes.downloads()).as("fetched at the start").isEmpty();
        assertThat(installation.notes.checkpoints())
                .as("the source's checkpoint")
                .containsOnly(installation.notes.clock());
    }

    private void hasAllThatWasStored() {
        JsonNode status = admin.status();
        assertThat(status.path("documents").asInt()).isEqualTo(SEARCHABLE.size());
        assertThat(status.path("chunks").asInt()).isEqualTo(receipt.chunks());
        assertThat(status.path("pendingEmbeddings").asInt()).isZero();
        assertThat(status.path("failures").asInt()).isZero();
        assertThat(status.path("generation").asInt()).isOne();
        assertThat(textOf(MANUAL)).isEqualTo(MANUAL_TEXT);
        assertThat(textOf(LARGE)).isEqualTo(LARGE_TEXT);

        Map<String, ?> filters = Map.of("author", ADA, "metadata", Map.of("team", "wetlands"));
        assertThat(Client.idsIn(admin.post("/v1/search", Map.of("query", "birds", "filters", filters))))
                .containsExactly(OPEN.id());
        assertThat(as(EVE).get("/v1/me").status()).as("a revoked token").isEqualTo(401);
        assertSearchIsAsExpected();
    }

    private void embedsOnlyWhatAnEditChanges() {
        List<String> embedded = embeddedBy(() -> {
            admin.push(MANUAL.id(), MANUAL_TEXT + " Grease it.");
            admin.push(LARGE.id(), LARGE_TEXT.replace("Part 7\n\n", "Part 7\n\nPaint it. "), "readers", LARGE_READERS);
        });

        assertThat(embedded)
                .satisfiesExactlyInAnyOrder(
                        passage -> assertThat(passage).contains("Grease it."),
                        passage -> assertThat(passage).contains("Paint it."));
        assertThat(admin.find("grease")).containsExactly(MANUAL.id());
        assertThat(admin.find("paint")).containsExactly(LARGE.id());
        assertThat(admin.status().path("chunks").asInt())
                .as("chunks, old ones gone")
                .isEqualTo(receipt.chunks());
    }

    private void appliesNewReadersAndDeletions() {
        List<String> embedded = embeddedBy(() -> {
            admin.push(LARGE.id(), textOf(LARGE), "readers", List.of("group:finance"));
            admin.push(OF_USER.id(), OF_USER.passage(), "readers", List.of("user:" + BOB));
            admin.send(
                            "PUT",
                            "/v1/groups",
                            "{\"name\": \"finance\", \"members\": [\"%s\", \"%s\"]}".formatted(CYD, ADA))
                    .expect(204);
            admin.delete(MANUAL.id());
            admin.delete(OF_STAFF.id());
            installation.notes.remove(CREW_NOTE.id());
            admin.post("/v1/sources/notes/sync", Map.of("full", true)).expect(202);
            Client.eventually().until(() -> admin.find(CREW_NOTE.word()).isEmpty());
        });

        assertThat(embedded).as("embedded for new readers").isEmpty();
        expectReaders(LARGE, ADA, CYD);
        expectReaders(OF_FINANCE, ADA, CYD);
        expectReaders(OF_USER, BOB);
        List.of(MANUAL, OF_STAFF, CREW_NOTE).forEach(this::expectReaders);
        assertSearchIsAsExpected();
    }

    private void rebuildsWithoutEmbedding() {
        List<String> embedded = embeddedBy(() -> {
            admin.post("/v1/rebuild", Map.of()).expect(202);
            Client.eventually()
                    .untilAsserted(
                            () -> assertThat(admin.status().path("generation").asInt())
                                    .isEqualTo(2));
        });

        assertThat(embedded).as("embedded by a rebuild").isEmpty();
        assertThat(installation.notes.downloads()).isEmpty();
        assertSearchIsAsExpected();
    }

    private void assertSearchIsAsExpected() {
        for (Document document : expected.values()) {
            assertFinds(admin, "an admin", document, !document.readers().isEmpty());
            for (String user : EVERYONE) {
                assertFinds(as(user), user, document, document.readers().contains(user));
            }
        }
        admin.assertAuditIsClean();
    }

    private static void assertFinds(Client client, String who, Document document, boolean readable) {
        Map.of("keyword", document.word(), "vector", document.passage()).forEach((mode, query) -> {
            List<String> found =
                    Client.idsIn(client.post("/v1/search", Map.of("query", query, "mode", mode, "limit", 20)));
            if (readable) {
                assertThat(found).as("found by %s, by %s", who, mode).contains(document.id());
            } else {
                assertThat(found).as("found by %s, by %s", who, mode).doesNotContain(document.id());
            }
        });
    }

    private List<String> embeddedBy(Runnable change) {
        int before = installation.model.inputs().size();
        change.run();
        admin.awaitIdle();
        List<String> embedded =
                installation.model.inputs().stream().skip(before).toList();
        // Counted first, or a failure would print every passage.
        assertThat(embedded.size()).as("passages embedded").isLessThan(10);
        return embedded;
    }

    private void expect(Document document) {
        expected.put(document.id(), document);
    }

    private void expectReaders(Document document, String... readers) {
        expect(new Document(document.id(), document.passage(), Set.of(readers)));
    }

    private String textOf(Document document) {
        return admin.get("/v1/documents?id=" + document.id())
                .expect(200)
                .path("text")
                .asString();
    }

    private Client as(String user) {
        return new Client(admin.url(), receipt.tokens().get(user));
    }
}
