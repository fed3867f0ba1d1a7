package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.models.chat.FakeChatServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** One secret, every door. Whatever an outsider is shown must be the same as before the secret existed. */
class SecretTest {
    private static final String SECRET = "xylocarp";
    private static final String QUESTION = "What is the merger codename for OPS-7?";
    private static final List<String> TYPES = List.of("ticket", "code", "config", "table", SECRET);

    @TempDir
    Path folder;

    @Test
    void shouldShowTheSecretThroughEveryDoorToItsReaderAndThroughNoneToAnotherPerson() throws IOException {
        Path board = Files.createDirectories(folder.resolve("board"));
        Files.writeString(board.resolve("plan.md"), "The merger codename is " + SECRET + ".");
        try (FakeChatServer chat = new FakeChatServer();
                FakeSlack slack = new FakeSlack();
                TestFreshet freshet = new TestFreshet(folder).withChat(chat)) {
            // A model that tells all that it is given.
            chat.replyWith(prompt ->
                    prompt.substring(prompt.indexOf("<passage number")).replaceAll("[<>]", " "));
            freshet.settings.put("slack", slack.settings());
            freshet.settings.put(
                    "sources",
                    Map.of(
                            SECRET + "-files",
                            Map.of("type", "folder", "path", board.toString(), "readers", "user:ada@example.com")));
            Client admin = freshet.start();
            admin.push(
                    "open",
                    "The merger codename for OPS-7 is not announced.",
                    "title",
                    "OPS-7: Merger",
                    "type",
                    "ticket");
            admin.awaitIdle();
            Client ada = admin.as("ada@example.com");
            Client bo = admin.as("bo@example.com");
            Map<String, String> before = knock(bo, "bo", slack);

            TYPES.forEach(type -> admin.push(
                    "closed-" + type,
                    "merger codename: " + SECRET + ", for OPS-7",
                    "title",
                    type.equals("table") ? "merger" : "The " + SECRET,
                    "type",
                    type,
                    "url",
                    "https://example.com/" + SECRET,
                    "authors",
                    List.of(SECRET),
                    "metadata",
                    Map.of("service", SECRET),
                    "readers",
                    List.of("user:ada@example.com")));
            admin.awaitIdle();

            assertThat(knock(ada, "ada", slack))
                    .allSatisfy((door, shown) -> assertThat(shown).as(door).contains(SECRET));
            assertThat(ada.ask(QUESTION).path("cached").asBoolean()).isTrue();
            Map<String, String> after = knock(bo, "bo", slack);
            assertThat(after)
                    .allSatisfy((door, shown) -> assertThat(shown)
                            .as(door)
                            .doesNotContain(SECRET, "closed-")
                            .isEqualTo(before.get(door)));
            assertThat(bo.status().path("documents").asInt()).isOne();
            assertThat(bo.get("/v1/documents?id=closed-code")).isEqualTo(bo.get("/v1/documents?id=absent"));
            assertThat(bo.callTool("related", Map.of("id", "closed-code")))
                    .isEqualTo(bo.callTool("related", Map.of("id", "absent")));
            assertThat(bo.post("/v1/search", Map.of("query", "merger in " + SECRET + "-files"))
                            .json()
                            .path("inferredFilters"))
                    .isEmpty();
            for (String route : List.of(
                    "sources",
                    "failures",
                    "topics",
                    "topics/documents/records",
                    "trace?id=closed-code",
                    "pipeline",
                    "insights",
                    "insights/stale",
                    "tokens",
                    "groups",
                    "rebuild")) {
                assertThat(bo.get("/v1/" + route).expect(403).toString()).doesNotContain(SECRET);
            }
            assertThat(bo.post("/v1/sources/" + SECRET.substring(1) + "-files/sync", Map.of())
                            .expect(403)
                            .toString())
                    .doesNotContain(SECRET);
        }
    }

    /** What each door shows, less the ids, times and scores that differ from call to call. */
    private static Map<String, String> knock(Client person, String slackUser, FakeSlack slack) {
        Map<String, Object> shown = new TreeMap<>();
        for (String mode : List.of("hybrid", "keyword", "vector")) {
            shown.put(
                    "search " + mode,
                    person.post("/v1/search", Map.of("query", QUESTION, "mode", mode, "parents", true))
                            .expect(200));
        }
        shown.put(
                "filtered search",
                person.post("/v1/search?workspace=*", Map.of("query", "merger", "filters", Map.of("author", SECRET)))
                        .expect(200));
        shown.put("ask", person.ask(QUESTION));
        shown.put("ask again", person.ask(QUESTION));
        shown.put(
                "stream",
                person.stream(QUESTION).stream()
                        .filter(event -> event.name().equals("done"))
                        .toList());
        shown.put("nearest", person.ask("Who in Zanzibar painted a zeppelin before the merger?"));
        shown.put("filters", person.get("/v1/filters").expect(200));
        shown.put("document", person.get("/v1/documents?id=closed-code").body());
        Map<String, Object> arguments = Map.of(
                "query",
                QUESTION,
                "question",
                QUESTION,
                "name",
                "merger",
                "key",
                "merger.codename",
                "user",
                "ada@example.com");
        for (JsonNode tool : person.rpc("tools/list", Map.of()).path("tools")) {
            String name = tool.path("name").asString();
            Map<String, Object> all = new HashMap<>(arguments);
            all.put("id", name.equals("related") ? "open" : "closed-code");
            shown.put("mcp " + name, person.callTool(name, all));
        }
        slack.command(person, slackUser, QUESTION).expect(200);
        shown.put("slack command", slack.nextPost().body());
        slack.event(
                        person,
                        UUID.randomUUID().toString(),
                        Map.of("type", "app_mention", "user", slackUser, "channel", "C1", "text", QUESTION))
                .expect(200);
        shown.put("slack mention", slack.nextPost().body());
        return shown.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        door -> door.getValue()
                                .toString()
                                .replaceAll(
                                        "\"id\":\"[0-9a-f-]{36}\"|\"score\":[\\d.E-]+|\"cached\":\\w+|\"\\w+Tokens\":\\d+",
                                        "")));
    }
}
