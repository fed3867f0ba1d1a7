package dev.freshet.app;

import static dev.freshet.app.Client.idsIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.concurrent.Resources;
import dev.freshet.models.rerank.FakeRerankServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** How passages are ranked, on whichever index. Tests share an instance, and use words of their own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RetrievalContract {
    final Resources resources = new Resources();

    private final FakeRerankServer reranker = resources.add(new FakeRerankServer());
    private TestFreshet freshet;
    private Client admin;

    abstract Map<String, ?> index();

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        Map<String, ?> index = index();
        Path wiki = Files.createDirectories(folder.resolve("wiki"));
        Files.writeString(wiki.resolve("otters.md"), "Otters juggle pebbles.");
        freshet = resources.add(new TestFreshet(folder));
        freshet.settings.put("index", index);
        freshet.settings.put("sources", Map.of("wiki", Map.of("type", "folder", "path", wiki.toString())));
        freshet.settings.put(
                "tags",
                Map.of(
                        "type", Map.of("runbook", Map.of("id", "ops/*")),
                        "service", Map.of("payments", Map.of("project", "PAY", "aliases", List.of("checkout")))));
        admin = freshet.start();
    }

    @AfterAll
    void stop() {
        resources.close();
    }

    /** Field case 20. */
    @ParameterizedTest
    @ValueSource(strings = {"hybrid", "keyword"})
    void shouldPutAnExactIdentifierFirst(String mode) {
        admin.push(
                "a",
                "Cards are declined. A long report follows, of many words that say little.",
                "title",
                "PAY-123: Declined cards");
        admin.push("b", "PAY-1234 pay pay 123 123 status", "title", "PAY-1234: Pay 123 status");
        admin.push("c", "Duplicate of PAY-123. See PAY-123 for the status.", "title", "PAY-9: Again");
        admin.push("d", "Raise max_retry_count when the queue backs up for long.");
        admin.push("e", "The max retry count: retry up to the max count.", "title", "Max retry count");
        admin.awaitIdle();

        assertThat(admin.find("PAY-123", mode)).startsWith("a", "c");
        assertThat(admin.find("what is the status of pay-123?", mode)).startsWith("a", "c");
        assertThat(admin.find("max_retry_count", mode)).startsWith("d", "e");
    }

    @Test
    void shouldLetNoPageFloodTheResults() {
        admin.push(
                "flood",
                IntStream.range(0, 12)
                        .mapToObj(n -> "## Region " + n
                                + "\n\nRestart the ibis gateway, then check that the ibis gateway is healthy again before you leave region "
                                + n + ".")
                        .collect(Collectors.joining("\n\n")));
        admin.push("other", "The ibis gateway has a restart button, among a good many other things on its panel.");
        admin.awaitIdle();

        assertThat(search("restart ibis gateway")
                        .path("results")
                        .valueStream()
                        .limit(3)
                        .map(result -> result.path("id").asString()))
                .containsOnlyOnce("other");
    }

    @Test
    void shouldBreakNearTiesByDateAndSinkWhatIsArchived() {
        admin.push("old", "Gecko badges open the east door.", "updatedAt", "2019-01-01");
        admin.push("new", "Gecko badges open the west door.");
        admin.push("shelved", "Gecko badges open the door.", "archived", true);
        admin.push("vague", "Someone saw a gecko near a shelf of old books and maps.");
        admin.awaitIdle();

        assertThat(admin.find("gecko badges open the door", "hybrid"))
                .startsWith("new", "old")
                .contains("shelved");
    }

    @Test
    void shouldInferFiltersShowThemAndDropThoseThatLeaveNothing() {
        admin.push(
                "ops/lynx", "Drain the lynx queue.", "metadata", Map.of("project", "PAY"), "updatedAt", "2020-01-01");
        admin.push("notes/lynx", "The checkout runbook is wrong about the lynx queue. Otters juggle.");
        admin.awaitIdle();

        JsonNode found = search("checkout runbook lynx queue last week");
        assertThat(found.path("results")
                        .valueStream()
                        .map(result -> result.path("id").asString()))
                .containsExactly("ops/lynx");
        assertThat(found.at("/results/0/type").asString()).isEqualTo("runbook");
        assertThat(found.path("inferredFilters")
                        .valueStream()
                        .map(filter -> filter.path("filter").asString() + " " + filter.path("applied")))
                .containsExactly("service true", "type true", "updatedAfter false");
        assertThat(admin.find("otters juggle in the wiki", "hybrid")).containsExactly("otters.md");
        assertThat(idsIn(admin.post("/v1/search", Map.of("query", "otters juggle in the wiki", "inferFilters", false))))
                .contains("notes/lynx");
        admin.assertAuditIsClean();
    }

    @Test
    void shouldNotLetAWrongGuessHideTheAnswer() {
        admin.push("carry", "Unused sabbatical weeks from last year are carried over.", "updatedAt", "2020-01-01");
        admin.push("lunch", "Soup is served at noon.");
        admin.awaitIdle();

        JsonNode found = search("unused sabbatical weeks from last year");

        assertThat(found.at("/results/0/id").asString()).isEqualTo("carry");
        assertThat(found.at("/inferredFilters/0/applied").asBoolean(true)).isFalse();
    }

    @Test
    void shouldExplainEachScoreInStepsThatAddUpToIt() {
        admin.push(
                "tapir", "## Day\n\nA tapir sleeps.\n\n## Night\n\nA tapir swims, eats and wanders.", "archived", true);
        admin.awaitIdle();

        JsonNode results = admin.post("/v1/search", Map.of("query", "tapir", "explain", true))
                .expect(200)
                .path("results");

        assertThat(results.toString()).contains("archived", "keyword", "meaning");
        assertThat(results)
                .allSatisfy(result -> assertThat(result.at("/explanation/steps")
                                .valueStream()
                                .mapToDouble(step -> step.path("change").asDouble())
                                .sum())
                        .isCloseTo(result.path("score").asDouble(), within(1e-9)));
        assertThat(freshet.command("search", "--explain", "tapir").output()).contains(" archived");
    }

    @Test
    void shouldRerankOnlyWhatTheAskerMayReadAndKeepTheFusedOrderOnFailure() {
        freshet.settings.put("rerank", Map.of("provider", "cohere", "base-url", reranker.baseUrl(), "model", "any"));
        try {
            admin = freshet.start();
            admin.push("plain", "Quokka quokka smile.");
            admin.push("subtle", "A quokka is seen on the island at dusk, by those who wait.");
            admin.push("closed", "Quokka takeover.", "readers", List.of("group:board"));
            admin.awaitIdle();
            Client ada = admin.as("ada@example.com");

            reranker.scoreWith((query, text) -> text.contains("island") ? 0.9 : 0.1);
            assertThat(ada.find("quokka smile", "hybrid")).startsWith("subtle");
            assertThat(reranker.documentsSeen().toString()).doesNotContain("takeover");

            reranker.failWith(500);
            Client.Reply fused = ada.post("/v1/search", Map.of("query", "quokka smile"));
            assertThat(idsIn(fused)).startsWith("plain");
            assertThat(fused.json().path("warnings").toString()).contains("rerank");
        } finally {
            freshet.settings.remove("rerank");
            admin = freshet.start();
        }
    }

    private JsonNode search(String query) {
        return admin.post("/v1/search", Map.of("query", query)).expect(200);
    }
}
