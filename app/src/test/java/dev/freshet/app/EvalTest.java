package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.concurrent.Resources;
import dev.freshet.models.chat.FakeChatServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code freshet eval}, and the golden questions as the server's own guard. */
class EvalTest {
    @TempDir
    Path folder;

    private final Resources resources = new Resources();
    private TestFreshet freshet;
    private String golden;
    private String baseline;

    @BeforeEach
    void writeQuestions() throws IOException {
        freshet = resources.add(new TestFreshet(folder));
        baseline = folder.resolve("baseline.json").toString();
        golden = write("golden.yaml", """
                - question: When does the library close on Fridays?
                  sources: [push/library]
                  phrases: [five]
                  answer: At five.
                - question: Who painted the zeppelin?
                  answerable: false
                """);
    }

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldScoreGoldenQuestionsAndFailOnADropFromTheBaseline() throws IOException {
        FakeChatServer chat = resources.add(new FakeChatServer());
        chat.replyWith(prompt -> prompt.contains("You grade")
                ? (prompt.contains("\"given\":\"At five") ? "CORRECT" : "WRONG")
                : "At five [1].");
        Client admin = fill(freshet.withChat(chat).start());

        TestFreshet.Ran first = freshet.command("eval", golden, "--save", baseline);
        assertThat(first.output())
                .containsPattern("nDCG@10 +1.000")
                .containsPattern("correct, model-judged +1.000")
                .containsPattern("\"I don't know\" rate +0.500");
        assertThat(freshet.command("eval", golden, "--baseline", baseline).exit())
                .isZero();

        admin.delete("library");
        admin.awaitIdle();
        TestFreshet.Ran second = freshet.command("eval", golden, "--baseline", baseline);
        assertThat(second.exit()).isOne();
        assertThat(second.output())
                .contains(
                        "nDCG@10 fell from 1.000 to 0.000",
                        "library close on Fridays? (no expected source in the top 10");
        assertThat(admin.get("/v1/insights").json().at("/totals/questions").asInt())
                .isZero();
        assertThat(freshet.command("eval", write("typo.jsonl", "{\"question\": \"a\", \"source\": \"b\"}"))
                        .output())
                .contains("typo.jsonl, entry 1", "'sources'");
    }

    @Test
    void shouldSweepABeirFolderAndLeaveNothingBehind() throws IOException {
        write("set/corpus.jsonl", """
                {"_id": "d1", "title": "Owls", "text": "Owls hunt at night."}
                {"_id": "d2", "title": "Bees", "text": "Bees dance, and hunt for flowers."}
                """);
        write(
                "set/queries.jsonl",
                "{\"_id\": \"q1\", \"text\": \"owls hunt\"}\n{\"_id\": \"unjudged\", \"text\": \"x\"}");
        write("set/qrels/test.tsv", "query-id\tcorpus-id\tscore\nq1\td2\t1\n");
        Client admin = freshet.start();

        TestFreshet.Ran sweep = freshet.command(
                "eval", folder.resolve("set").toString(), "--sweep-tokens", "128,256", "--sweep-strategies", "fixed");

        assertThat(sweep.output())
                .containsPattern("MEASURE +fixed 128 +fixed 256")
                .containsPattern("MRR@10 +0.500 +0.500");
        assertThat(admin.awaitIdle().path("generation").asInt()).isOne();
        assertThat(admin.get("/v1/status?workspace=*").json().path("documents").asInt())
                .isZero();
    }

    @Test
    void shouldScoreFoldersOfFilesAndOfConversations() throws IOException {
        write(
                "pages/base.jsonl",
                "{\"id\": \"gym.md\", \"text\": \"The gym opens at **six** sharp. The gym closes at ten.\"}");
        write("pages/questions.jsonl", """
                {"question": "When does the gym open?", "answers": ["6am", "six sharp"]}
                {"question": "When does it close?", "answers": ["midnight"], "after": "When does the gym open?"}
                {"question": "Who painted the zeppelin?", "answerable": false}
                """);
        write("talks/corpus.jsonl", "{\"_id\": \"owls\", \"text\": \"Owls hunt mice at night.\"}");
        write("talks/turns.jsonl", """
                {"question": "Why?", "kind": "underspecified"}
                {"question": "When do they hunt?", "kind": "answerable", "sources": ["owls"], \
                "history": [{"role": "user", "content": "What do owls eat?"}]}
                """);
        freshet.start();

        assertThat(freshet.command("eval", folder.resolve("pages").toString()).output())
                .containsPattern("expected phrases +0.500 +2")
                .containsPattern("answered wrongly +0.500 +2")
                .containsPattern("unanswerable, refused +1.000 +1")
                .containsPattern("median answer +\\d+ characters");
        assertThat(freshet.command("eval", folder.resolve("talks").toString()).output())
                .containsPattern("cites an expected source +1.000 +1");
    }

    @Test
    void shouldAlertWhenTheScheduledRunDrifts() {
        fill(freshet.start());
        freshet.command("eval", golden, "--save", baseline);
        Inbox inbox = resources.add(new Inbox());
        freshet.settings.put("alerts", Map.of("webhook", inbox.url()));
        freshet.settings.put("eval", Map.of("questions", golden, "baseline", baseline, "every", "1s"));

        freshet.start().delete("library");

        inbox.awaitText("quality-drift", "hit@8 fell from 1.000 to 0.000");
    }

    @Test
    void shouldHoldBackARebuildThatScoresWorseUntilToldToSwitch() {
        freshet.settings.put("eval", Map.of("questions", golden));
        Client admin = freshet.start();
        admin.push(
                "library",
                "On Fridays the library will close " + "as it has done for very many years now ".repeat(12)
                        + "at five.");
        admin.awaitIdle();
        assertThat(freshet.command("rebuild").output()).contains("Generation 2 is serving");

        freshet.settings.put("chunker", Map.of("strategy", "fixed", "max-tokens", "64"));
        admin = freshet.start();
        TestFreshet.Ran held = freshet.command("rebuild");

        assertThat(held.exit()).isOne();
        assertThat(held.output()).contains("Generation 3 is filled but does not serve", "expected phrases fell");
        assertThat(admin.status().path("generation").asInt()).isEqualTo(2);
        admin.as("ada@example.com")
                .post("/v1/search", Map.of("query", "library", "generation", 3))
                .expect(403);
        assertThat(freshet.command("rebuild", "--switch").output()).contains("Generation 3 is serving");
    }

    private static Client fill(Client admin) {
        admin.push("library", "On Fridays the library closes at five.");
        admin.push("gym", "The gym never closes.");
        admin.awaitIdle();
        return admin;
    }

    private String write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }
}
