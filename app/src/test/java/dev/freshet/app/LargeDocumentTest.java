package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.access.AccessLists;
import dev.freshet.milvus.MilvusLite;
import dev.freshet.schemas.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Readers, dates and deletions do not wait for text, and an edit costs what it changed. */
class LargeDocumentTest {
    private static final String ADA = "user:ada@example.com";
    private static final String BOB = "user:bob@example.com";

    private final Resources resources = new Resources();
    private TestFreshet freshet;

    @BeforeEach
    void create(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
    }

    @AfterEach
    void stop() {
        freshet.close();
        resources.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lucene", "milvus"})
    void shouldWriteRecordsInProportionToAChange(String index) {
        if (index.equals("milvus")) {
            MilvusLite.assumeAvailable();
            freshet.settings.put(
                    "index",
                    Map.of(
                            "type",
                            "milvus",
                            "uri",
                            resources.add(MilvusLite.start()).uri()));
        }
        Client admin = freshet.start();
        Client ada = admin.as("ada@example.com");
        Client bob = admin.as("bob@example.com");
        String text = sections("otter", 200);
        long first = recordsFor(admin, () -> admin.push("a", text, "readers", List.of(ADA), "updatedAt", "2024-01-01"));

        assertThat(recordsFor(admin, () -> admin.push("a", text, "readers", List.of(BOB), "updatedAt", "2024-01-01")))
                .as("a head in each topic")
                .isEqualTo(2);
        assertThat(recordsFor(admin, () -> admin.push("a", text, "readers", List.of(BOB), "updatedAt", "2025-01-01")))
                .isEqualTo(2);
        assertThat(recordsFor(admin, () -> admin.push("a", text + " More.", "readers", List.of(BOB))))
                .isLessThan(first / 20);
        String moved =
                "## Preface\n\nWords enough to be a passage, and to move all the others down the page.\n\n" + text;
        assertThat(recordsFor(admin, () -> admin.push("a", moved, "readers", List.of(BOB))))
                .isLessThan(first / 10);

        assertThat(ada.find("otter", "hybrid")).isEmpty();
        assertThat(bob.find("otter", "vector")).containsExactly("a");
        assertThat(bob.get("/v1/documents?id=a").expect(200).path("text").asString())
                .isEqualTo(moved);
        admin.assertAuditIsClean();

        assertThat(freshet.command("rebuild").exit()).isZero();
        assertThat(ada.find("otter", "hybrid")).isEmpty();
        assertThat(bob.get("/v1/documents?id=a").expect(200).path("text").asString())
                .isEqualTo(moved);
        admin.assertAuditIsClean();
    }

    @ParameterizedTest
    @ValueSource(strings = {"structure", "semantic"})
    void shouldWithdrawAndDeleteWhileLargeDocumentsAreStillQueued(String strategy) {
        freshet.settings.put("chunker", Map.of("strategy", strategy));
        Client admin = freshet.start();
        Client ada = admin.as("ada@example.com");
        Stream.of("narrowed", "deleted")
                .forEach(id -> admin.push(id, sections("otter " + id, 520), "readers", List.of(ADA)));
        admin.awaitIdle();
        assertThat(ada.find("narrowed")).containsExactly("narrowed");
        freshet.model.stall();

        IntStream.range(0, 4).forEach(i -> admin.push("large" + i, sections("beaver", 8000)));
        admin.push("narrowed", sections("otter narrowed", 520), "readers", List.of(BOB));
        admin.delete("deleted");
        admin.push("small", "vole");

        eventually()
                .until(() -> ada.find("otter").isEmpty()
                        && admin.find("deleted").isEmpty()
                        && !admin.find("vole").isEmpty());
        assertThat(admin.status().path("chunks").asInt()).isLessThan(4 * 8000);
    }

    @Test
    void shouldCollectAccessListsThatNothingUsesAndKeepTheOthers() {
        freshet.settings.put("retention", Map.of("erase-after", "4s"));
        Client admin = freshet.start();
        admin.push("kept", "otter", "readers", List.of(ADA));
        for (int change = 0; change < 20; change++) {
            admin.push("busy", "otter", "readers", List.of(BOB, "user:guest" + change + "@example.com"));
        }
        admin.awaitIdle();

        eventually().until(() -> freshet.part(AccessLists.class).size() == 2);
        assertThat(admin.as("ada@example.com").find("otter")).containsExactly("kept");
        assertThat(admin.as("guest19@example.com").find("otter")).containsExactly("busy");

        admin.push("busy", "otter", "readers", List.of(BOB, "user:guest0@example.com"));
        admin.awaitIdle();
        assertThat(freshet.start().as("guest0@example.com").find("otter")).containsExactly("busy");
    }

    private long recordsFor(Client admin, Runnable change) {
        long before = records();
        change.run();
        admin.awaitIdle();
        return records() - before;
    }

    private int records() {
        Topics topics = freshet.cluster().topics();
        return freshet.read(topics.chunks(1)).size()
                + freshet.read(topics.embedded(1)).size();
    }

    private static String sections(String word, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "## Part %d\n\nThe %s of part %d has%s enough."
                        .formatted(i, word, i, " so many more words".repeat(15)))
                .collect(Collectors.joining("\n\n"));
    }
}
