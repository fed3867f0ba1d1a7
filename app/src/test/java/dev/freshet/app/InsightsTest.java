package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.concurrent.Resources;
import java.nio.file.Path;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Feedback, the search log, and what admins are told of them. */
class InsightsTest {
    @TempDir
    Path folder;

    private final Resources resources = new Resources();
    private final Inbox inbox = resources.add(new Inbox());
    private TestFreshet freshet;

    @BeforeEach
    void configure() {
        freshet = resources.add(new TestFreshet(folder));
        freshet.settings.put("alerts", Map.of("webhook", inbox.url(), "check-every", "200ms", "digest-every", "2s"));
    }

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldCountQuestionsAndClicksListStaleDocumentsAndSendADigest() {
        Client admin = freshet.start();
        admin.push("ancient", "The boiler is in the cellar.", "updatedAt", "2020-01-01");
        admin.push("dated", "As of March 3, 2021, the mileage rate is 30 cents.");
        admin.push("gone", "Old and deleted.", "updatedAt", "2019-01-01");
        admin.push("current", "As of " + Year.now(ZoneOffset.UTC).plusYears(1) + " there is soup.");
        admin.delete("gone");
        admin.awaitIdle();
        Client ada = admin.as("ada@example.com");

        ada.ask("What is the mileage rate?");
        String answer = ada.ask("what is the  mileage rate").path("id").asString();
        ada.ask("Who painted the zeppelin <!channel>?");
        ada.find("boiler");
        ada.post("/v1/search", Map.of("query", "boil", "log", false)).expect(200);
        IntStream.range(0, 2)
                .forEach(n -> ada.post("/v1/clicks", Map.of("answerId", answer, "id", "dated"))
                        .expect(204));

        Client.eventually()
                .untilAsserted(() -> assertThat(admin.get("/v1/insights?days=7")
                                .expect(200)
                                .path("totals")
                                .toString())
                        .contains("\"questions\":3,\"answered\":2,", "\"searches\":1,\"clicks\":1,"));
        JsonNode insights = admin.get("/v1/insights?days=7").json();
        assertThat(insights.path("days")).hasSize(7);
        assertThat(insights.at("/topQuestions/0/count").asInt()).isEqualTo(2);
        assertThat(insights.at("/unanswered/0/question").asString()).contains("zeppelin");
        assertThat(admin.get("/v1/insights?workspace=other")
                        .json()
                        .at("/totals/questions")
                        .asInt())
                .isZero();
        assertThat(admin.get("/v1/insights/stale")
                        .expect(200)
                        .path("documents")
                        .valueStream()
                        .map(stale -> stale.path("id").asString() + ": "
                                + stale.path("reason").asString()))
                .containsExactly("dated: Says \"As of March 3, 2021\"", "ancient: Untouched since 2020-01-01");
        assertThat(admin.get("/v1/topics/search-log/records").body())
                .contains("mileage")
                .doesNotContain("ada@");
        inbox.awaitText("digest", "zeppelin &lt;!channel&gt;");
    }

    @Test
    void shouldFlagADocumentAtFiveVotesUnderSixtyPercentCountingEachPersonOnce() {
        freshet.settings.put("insights", Map.of("search-log", "false"));
        Client admin = freshet.start();
        admin.push("vpn", "Use the old VPN.");
        admin.push("closed", "Not for them.", "readers", List.of());
        admin.awaitIdle();
        List<Client> people = IntStream.range(0, 5)
                .mapToObj(n -> admin.as("p" + n + "@example.com"))
                .toList();
        people.get(0).ask("Which VPN?");

        IntStream.range(0, 6).forEach(n -> vote(people.get(n % 4), false));
        assertThat(admin.get("/v1/insights").json().path("flagged")).isEmpty();
        IntStream.range(2, 5).forEach(n -> vote(people.get(n), true));
        assertThat(admin.get("/v1/insights").json().path("flagged")).isEmpty();
        vote(people.get(4), false);

        JsonNode insights = admin.get("/v1/insights").json();
        assertThat(insights.path("flagged"))
                .singleElement()
                .asString()
                .contains("\"id\":\"vpn\"", "\"votes\":5,\"helpful\":2");
        assertThat(insights.at("/comments/0/suggestedEdit").asString()).isEqualTo("Name the new one.");
        assertThat(admin.get("/v1/topics/search-log/records").json().path("records"))
                .isEmpty();
        inbox.awaitText("document-flagged", "Only 2 of 5 votes found default/push/vpn helpful");
        int digests = inbox.of("digest").size();
        Client.eventually().until(() -> inbox.of("digest").size() > digests + 1);
        assertThat(inbox.of("document-flagged")).hasSize(1);
    }

    @Test
    void shouldEmbedARejectedChunkWhenItsFailureIsRetried() {
        Client admin = freshet.start();
        freshet.model.rejectInputsContaining("durian");
        admin.push("fruit", "A durian.");
        assertThat(admin.awaitIdle().path("failures").asInt()).isOne();
        String key = admin.get("/v1/failures").json().at("/failures/0/key").asString();

        freshet.model.acceptAll();
        admin.post("/v1/failures/retry", Map.of("key", key)).expect(202);

        assertThat(admin.awaitIdle().path("failures").asInt()).isZero();
        assertThat(admin.find("durian", "vector")).containsExactly("fruit");
        admin.post("/v1/failures/retry", Map.of("key", key)).expect(404);
    }

    private static void vote(Client person, boolean helpful) {
        person.post(
                        "/v1/feedback",
                        Map.of(
                                "question",
                                "Which VPN?",
                                "helpful",
                                helpful,
                                "suggestedEdit",
                                "Name the new one.",
                                "documents",
                                List.of(Map.of("id", "vpn"), Map.of("id", "closed"))))
                .expect(204);
    }
}
