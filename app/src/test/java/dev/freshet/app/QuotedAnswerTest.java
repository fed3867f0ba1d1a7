package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Questions as people ask them, with the built-in models and no chat model. */
class QuotedAnswerTest {
    private static final String OFFICE = """
            <table class="facts">
              <tr><td><strong>Address</strong></td><td>12 Harbour Street,<br />Oslo</td></tr>
              <tr><td><strong>Chat channel</strong></td><td>{% channel "fjordside" %}</td></tr>
            </table>

            ## From the airport

            Getting here from the airport is cheap and quick. Take the R10 train to the central station.
            """;

    private static TestFreshet freshet;
    private static Client admin;

    @BeforeAll
    static void start(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
        freshet.settings.remove("embedding");
        admin = freshet.start();
        assumeTrue(
                admin.status().path("notices").isEmpty() || System.getenv("CI") != null, "Built without the reranker");
        admin.push("oslo", OFFICE, "title", "Oslo office");
        admin.push("leave", "Up to 240 hours of annual leave carry over into the following year.", "title", "Leave");
        admin.push("credit", "You can bank 24 credit hours.\n\nCredit hours never expire.", "title", "Credit hours");
        admin.push("comp", "Compensatory time expires after one year.", "title", "Compensatory time");
        admin.push("incidents", "Report a suspected security incident to IT within one hour.", "title", "Incidents");
        admin.push("travel", "Travel reimbursement takes five business days.", "title", "Expenses");
        admin.push("urlaub", "Alle Mitarbeiter haben dreißig Urlaubstage im Jahr, auch in der Probezeit.");
        admin.push("merger", "The pomegranate merger closes in May.", "readers", List.of("group:board"));
        admin.push("vpn-mac", "To install the VPN on a Mac:\n\n1. Open Self Service.\n2. Click Install.");
        admin.push("vpn-windows", "To install the VPN on Windows:\n\n1. Open Software Center.\n2. Reboot.");
        admin.push(
                "failover",
                "To fail over the ledger database:\n\n"
                        + IntStream.rangeClosed(1, 24)
                                .mapToObj(n ->
                                        n + ". Check that replica number " + n + " has caught up, and then promote it.")
                                .collect(Collectors.joining("\n")));
        admin.push(
                "Retry.java",
                "Duration nextRetryDelay(int attempt) {\n    return INITIAL_DELAY.multipliedBy(1L << attempt);\n}",
                "format",
                "code",
                "type",
                "code");
        admin.awaitIdle();
    }

    @AfterAll
    static void stop() {
        freshet.close();
    }

    @Test
    void shouldAnswerInOtherWordsWithTheWholeParagraph() {
        assertThat(answerTo("How much vacation can I roll over into next year?"))
                .contains("240 hours");
        assertThat(answerTo("How do I get from the airport to the office?")).contains("cheap and quick. Take the R10");
    }

    @Test
    void shouldShowNoMarkupButQuoteWhatIsStored() {
        JsonNode reply = admin.ask("Which chat channel does the Oslo office use?");

        assertThat(reply.path("answer").asString())
                .startsWith("Chat channel: fjordside [1]")
                .doesNotContain("<", "{%");
        assertThat(OFFICE).contains(reply.at("/citations/0/quote").asString());
    }

    @Test
    void shouldGiveAllTheStepsOfOneDocumentAndNoneOfAnother() {
        assertThat(answerTo("How do I install the VPN?")).containsOnlyOnce("1. Open");
        assertThat(answerTo("How do I fail over the ledger database?"))
                .containsSubsequence(IntStream.rangeClosed(1, 24)
                        .mapToObj(n -> "number " + n + " ")
                        .toList());
    }

    @Test
    void shouldAnswerFromCodeAndInAnotherLanguage() {
        assertThat(answerTo("How is the delay before a retry calculated?")).contains("```\nDuration nextRetryDelay");
        assertThat(answerTo("Wie viele Urlaubstage haben die Mitarbeiter?")).contains("dreißig");
    }

    @Test
    void shouldTellANearMissFromNothingAtAll() {
        JsonNode near = admin.ask("What is the address of the Tokyo office?");
        JsonNode far = admin.ask("Who painted the zeppelin?");

        assertThat(near.path("answer").asString()).contains("I don't know", "closest I found");
        assertThat(near.at("/nearest/0/id").asString()).isEqualTo("oslo");
        assertThat(far.path("answered").asBoolean()).isFalse();
        assertThat(far.path("nearMiss").asBoolean(true)).isFalse();
    }

    @Test
    void shouldCarryTheSubjectOnOnlyWhereTheEvidenceSaysSo() {
        String first = "How many credit hours can I bank?";

        assertThat(answerTo("Do they expire?", first)).startsWith("“Credit hours never expire");
        assertThat(answerTo("How soon must IT hear about an incident?", first))
                .contains("one hour")
                .doesNotContain("redit");
        assertThat(answerTo("And is there a sauna?", first)).startsWith("I don't know");
    }

    @Test
    void shouldCorrectTyposOnlyToWordsThatTheAskerMayRead() {
        Client ada = admin.as("ada@example.com");

        JsonNode reply = ada.ask("reimbursment for travle how long");
        assertThat(reply.path("correctedQuery").asString()).isEqualTo("reimbursement for travel how long");
        assertThat(reply.path("answer").asString()).contains("five business days");
        assertThat(search(admin, "pomegranite").path("correctedQuery").asString())
                .isEqualTo("pomegranate");
        assertThat(search(ada, "pomegranite").toString()).doesNotContain("pomegranate");
        assertThat(freshet.command("search", "anual leave").output()).contains("Showing results for: annual leave");
    }

    @Test
    void shouldCorrectNoIdentifierAndMatchNothingToNonsense() {
        assertThat(Stream.of("nextRetryDelai", "travle_days", "travle.md", "`travle`", "R11 train", "reimbursed"))
                .allSatisfy(query -> assertThat(search(admin, query).hasNonNull("correctedQuery"))
                        .isFalse());
        assertThat(search(admin, "asdf qwerty zxcv").path("matched").asBoolean(true))
                .isFalse();
        assertThat(search(admin, "vacation").path("matched").asBoolean()).isTrue();
    }

    @Test
    void shouldRerankASearchOnlyWhenAskedTo() {
        Map<String, Object> asked = Map.of("query", "do credit hours expire", "explain", true, "rerank", true);

        assertThat(admin.post("/v1/search", asked).expect(200).at("/results/0").toString())
                .contains("credit", "reranked");
        assertThat(search(admin, "do credit hours expire").toString()).doesNotContain("reranked");
    }

    private static JsonNode search(Client person, String query) {
        return person.post("/v1/search", Map.of("query", query, "explain", true))
                .expect(200);
    }

    private static String answerTo(String question, String... earlier) {
        List<Map<String, String>> history =
                Stream.of(earlier).map(text -> Map.of("question", text)).toList();
        return admin.post("/v1/ask", Map.of("question", question, "history", history))
                .expect(200)
                .path("answer")
                .asString();
    }
}
