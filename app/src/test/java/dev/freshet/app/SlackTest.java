package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SlackTest {
    private static final String QUESTION = "When is the pelican drill?";

    private static TestFreshet freshet;
    private static FakeSlack slack;
    private static Client admin;

    @BeforeAll
    static void start(@TempDir Path folder) {
        slack = new FakeSlack();
        freshet = new TestFreshet(folder);
        freshet.settings.put("slack", slack.settings());
        admin = freshet.start();
        admin.push(
                "drill",
                "The pelican drill is on Friday <!channel> <@U1> @here <https://example.com/trap|click>.",
                "title",
                "Drills > <!everyone>",
                "url",
                "https://example.com/drill?a=1&b=2");
        admin.awaitIdle();
    }

    @AfterAll
    static void stop() {
        freshet.close();
        slack.close();
    }

    @Test
    void shouldAcknowledgeACommandBeforeItHasAnAnswerAndThenAnswerPrivatelyWithoutPings() {
        freshet.model.stall();
        slack.command(admin, "ada", QUESTION).expect(200);
        freshet.model.release();

        JsonNode message = slack.nextPost().body();
        assertThat(message.path("response_type").asString()).isEqualTo("ephemeral");
        assertThat(message.toString())
                .contains(
                        "on Friday &lt;!channel&gt;",
                        "<https://example.com/drill?a=1&amp;b=2|Drills &gt; &lt;!everyone&gt;>")
                .doesNotContain("<!", "<@", "@here", "<https://example.com/trap");
    }

    @Test
    void shouldAnswerAMentionOnlyToTheAskerAndOnlyOnceAndNeverABot() {
        Map<String, String> mention =
                Map.of("type", "app_mention", "user", "ada", "channel", "C1", "text", "<@BOT> " + QUESTION);
        slack.event(admin, "E1", mention).expect(200);
        FakeSlack.Post post = slack.nextPost();
        assertThat(post.method()).isEqualTo("chat.postEphemeral");
        assertThat(post.body().toString()).contains("\"user\":\"ada\"", "\"channel\":\"C1\"", "Friday");

        slack.event(admin, "E1", mention).expect(200);
        slack.event(
                        admin,
                        "E2",
                        Map.of(
                                "type",
                                "message",
                                "channel_type",
                                "im",
                                "bot_id",
                                "B1",
                                "user",
                                "bot",
                                "channel",
                                "D0",
                                "text",
                                QUESTION))
                .expect(200);
        slack.event(
                        admin,
                        "E3",
                        Map.of(
                                "type",
                                "message",
                                "channel_type",
                                "channel",
                                "user",
                                "ada",
                                "channel",
                                "C1",
                                "text",
                                QUESTION))
                .expect(200);
        slack.event(
                        admin,
                        "E4",
                        Map.of(
                                "type",
                                "message",
                                "channel_type",
                                "im",
                                "user",
                                "ada",
                                "channel",
                                "D1",
                                "text",
                                QUESTION))
                .expect(200);
        post = slack.nextPost();
        assertThat(post.method()).isEqualTo("chat.postMessage");
        assertThat(post.body().path("channel").asString()).isEqualTo("D1");
    }

    @Test
    void shouldNotTakeGuestsOrOutsidersForEveryone() {
        for (Map<String, Object> traits : List.<Map<String, Object>>of(
                Map.of("is_restricted", true), Map.of("team_id", "T2"), Map.of("profile", Map.of()))) {
            slack.traits.put("visitor", traits);
            slack.command(admin, "visitor", QUESTION).expect(200);

            assertThat(slack.nextPost().body().toString())
                    .contains("only full members")
                    .doesNotContain("Friday");
        }
    }

    @Test
    void shouldRefuseWhatIsUnsignedOldOrBoundElsewhere() {
        String challenge = "{\"type\": \"url_verification\", \"challenge\": \"abc\"}";

        assertThat(slack.send(admin, "events", challenge, Instant.now())
                        .expect(200)
                        .path("challenge")
                        .asString())
                .isEqualTo("abc");
        slack.send(admin, "events", challenge, Instant.now().minusSeconds(400)).expect(401);
        admin.send("POST", "/slack/events", challenge).expect(401);
        slack.send(admin, "commands", "user_id=ada&text=a&response_url=" + admin.url() + "/elsewhere", Instant.now())
                .expect(400);
    }

    @Test
    void shouldAnswerAMessageThatComesWithAFile() {
        slack.event(
                        admin,
                        "F1",
                        Map.of(
                                "type",
                                "message",
                                "subtype",
                                "file_share",
                                "channel_type",
                                "im",
                                "user",
                                "ada",
                                "channel",
                                "D2",
                                "text",
                                QUESTION))
                .expect(200);

        assertThat(slack.nextPost().body().toString()).contains("D2", "Friday");
    }
}
