package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static dev.freshet.app.Client.eventually;
import static dev.freshet.app.Client.idsIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** The HTTP routes and the client commands, over the whole pipeline. Tests share an instance, and use words of their own. */
class ApiTest {
    private static TestFreshet freshet;
    private static Client admin;

    @BeforeAll
    static void start(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
        admin = freshet.start();
    }

    @AfterAll
    static void stop() {
        freshet.close();
    }

    @Test
    void shouldFindReadAndDeleteAPushedDocument() {
        String text = "# Herons\n\n## Nests\n\nHerons nest in tall trees near water.";
        admin.push("birds/heron", text, "title", "Wading birds", "url", "https://example.com/heron");
        admin.awaitIdle();

        JsonNode best = admin.post("/v1/search", Map.of("query", "where do herons nest"))
                .expect(200)
                .path("results")
                .get(0);
        assertThat(Stream.of("id", "source", "title", "url", "section")
                        .map(field -> best.path(field).asString()))
                .containsExactly("birds/heron", "push", "Wading birds", "https://example.com/heron", "Herons > Nests");
        JsonNode whole = admin.get("/v1/documents?id=birds%2Fheron").expect(200);
        assertThat(whole.path("text").asString()).isEqualTo(text);
        assertThat(whole.path("chunks").get(0).path("text").asString()).contains("tall trees");

        admin.delete("birds/heron");
        admin.awaitIdle();
        assertThat(admin.find("herons", "hybrid")).doesNotContain("birds/heron");
        admin.get("/v1/documents?id=birds/heron").expect(404);
    }

    @Test
    void shouldAnswerWithVerbatimQuotesAndSaySo() {
        String text = "The office opens early. Kayak rentals cost twelve euros\nan hour [7]. Parking is free.";
        admin.push("kayaks", text);
        admin.awaitIdle();

        JsonNode reply = admin.post("/v1/ask", Map.of("question", "What do kayak rentals cost?"))
                .expect(200);

        assertThat(reply.path("answered").asBoolean()).isTrue();
        assertThat(reply.path("answer").asString())
                .contains("twelve euros an hour", "[1]")
                .doesNotContain("[7]");
        assertThat(reply.path("citations").get(0).path("id").asString()).isEqualTo("kayaks");
        assertThat(text).contains(reply.path("citations").get(0).path("quote").asString());
        assertThat(reply.path("notes").toString()).contains("quoted");
        assertThat(admin.send("POST", "/v1/ask", "{\"question\": \"kayak rentals\"}", "Accept", "text/event-stream")
                        .body())
                .startsWith("event: token\ndata: {")
                .contains("event: done\ndata: {");
        assertThat(freshet.command("ask", "What do kayak rentals cost?").output())
                .contains("twelve euros", "(push/kayaks)");
    }

    @Test
    void shouldQuoteVerbatimFromTheMiddleOfALongTableOrBlockOfCode() {
        String text = "| Lemur | Weight |\n| --- | --- |\n"
                + IntStream.range(0, 200)
                        .mapToObj(n -> "| lemur" + n + " | " + n + " kg |\n")
                        .collect(Collectors.joining())
                + "\n```sh\n"
                + IntStream.range(0, 200)
                        .mapToObj(n -> "feed --dingo dingo" + n + "\n")
                        .collect(Collectors.joining()) + "```\n";
        admin.push("zoo-lists", text);
        admin.awaitIdle();

        for (String name : List.of("lemur117", "dingo117")) {
            JsonNode citations = admin.ask("What about " + name + "?").path("citations");
            assertThat(citations.at("/0/quote").asString()).contains(name);
            assertThat(citations)
                    .allSatisfy(citation ->
                            assertThat(text).contains(citation.path("quote").asString()));
        }
    }

    @Test
    void shouldGiveEachPassagesWholeSectionOnRequest() {
        String section = "## Diet\n\nA wombat grazes at dusk.\n\n"
                + "It chews slowly, and for a long time.\n\n".repeat(80) + "### Water\n\nIt seldom needs to drink.";
        admin.push(
                "wombat",
                "## Home\n\nIt digs a deep burrow.\n\n" + section + "\n\n## Young\n\nIts pouch faces backwards.");
        admin.awaitIdle();

        JsonNode best = admin.post("/v1/search", Map.of("query", "wombat", "mode", "keyword", "parents", true))
                .json()
                .path("results")
                .get(0);

        assertThat(best.path("text").asString()).doesNotContain("drink");
        assertThat(best.path("parent").asString()).isEqualTo(section);
    }

    @Test
    void shouldDescribeExactlyTheRoutesThatThereAre() {
        Stream<String> routes = freshet
                .part(DispatcherServlet.class)
                .getWebApplicationContext()
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(route -> route.getMethodsCondition().getMethods().stream()
                        .flatMap(method -> route.getPatternValues().stream()
                                .map(path -> method.name().toLowerCase(Locale.ROOT) + " " + path)))
                .filter(route -> !route.endsWith("openapi.json"));

        assertThat(new Client(admin.url(), "none")
                        .get("/openapi.json")
                        .expect(200)
                        .path("paths")
                        .propertyStream()
                        .flatMap(path ->
                                path.getValue().propertyNames().stream().map(method -> method + " " + path.getKey())))
                .hasSameElementsAs(routes.toList());
    }

    @Test
    void shouldSayThatItDoesNotKnow() {
        JsonNode reply = admin.post("/v1/ask", Map.of("question", "Who painted the zeppelin hangar?"))
                .expect(200);

        assertThat(reply.path("answered").asBoolean()).isFalse();
        assertThat(reply.path("citations")).isEmpty();
    }

    @Test
    void shouldGiveAReaderOfFiveDocumentsAmongSixHundredBetterOnesExactlyThoseFive() {
        Stream<Map<String, Object>> others = IntStream.range(0, 600)
                .mapToObj(number -> document(
                        "closed" + number, "quarterly walrus forecast " + number, "readers", List.of("group:finance")));
        Stream<Map<String, Object>> own = IntStream.range(0, 5)
                .mapToObj(number -> document(
                        "open" + number,
                        "a long and rambling note, number " + number + ", that mentions a walrus once",
                        "readers",
                        List.of("user:Ada@Example.com")));
        assertThat(admin.pushAll("?workspace=zoo", Stream.concat(others, own))
                        .expect(202)
                        .path("accepted")
                        .asInt())
                .isEqualTo(605);
        String token = admin.post("/v1/tokens", Map.of("user", "ADA@example.com", "workspaces", List.of("zoo")))
                .json()
                .path("token")
                .asString();
        Client ada = new Client(admin.url(), token);
        admin.awaitIdle();

        for (String mode : List.of("hybrid", "keyword", "vector")) {
            assertThat(idsIn(ada.post(
                            "/v1/search?workspace=zoo", Map.of("query", "quarterly walrus forecast", "mode", mode))))
                    .as(mode)
                    .containsExactlyInAnyOrder("open0", "open1", "open2", "open3", "open4");
        }
        assertThat(ada.get("/v1/status?workspace=zoo").json().path("documents").asInt())
                .isEqualTo(5);
        ada.get("/v1/documents?workspace=zoo&id=closed1").expect(404);
        ada.post("/v1/search", Map.of("query", "walrus")).expect(403);
        assertThat(admin.find("walrus")).isEmpty();
    }

    @Test
    void shouldFollowReadersGroupsAndRevocations() {
        admin.push("plan", "narwhal merger plan", "readers", List.of("group:board"));
        admin.push("nobody", "narwhal diary", "readers", List.of());
        Client byToken = admin.as("grace@example.com", "board");
        Client byMembership = admin.as("alan@example.com");
        admin.awaitIdle();
        assertThat(byToken.find("narwhal")).containsExactly("plan");
        assertThat(byMembership.find("narwhal")).isEmpty();

        admin.send("PUT", "/v1/groups", "{\"name\": \"board\", \"members\": [\"Alan@example.com\"]}")
                .expect(204);
        assertThat(byMembership.find("narwhal")).containsExactly("plan");
        admin.send("PUT", "/v1/groups", "{\"name\": \"board\", \"members\": []}")
                .expect(204);
        assertThat(byMembership.find("narwhal")).isEmpty();

        admin.push("plan", "narwhal merger plan", "readers", List.of("group:chair"));
        admin.awaitIdle();
        assertThat(byToken.find("narwhal")).isEmpty();
        assertThat(byToken.post("/v1/ask", Map.of("question", "narwhal merger plan"))
                        .body())
                .doesNotContain("merger");

        JsonNode issued =
                admin.post("/v1/tokens", Map.of("user", "joan@example.com")).json();
        assertThat(freshet.command("tokens").output())
                .contains("joan@example.com")
                .doesNotContain(issued.path("token").asString());
        assertThat(freshet.command("tokens", "revoke", issued.path("id").asString())
                        .exit())
                .isZero();
        new Client(admin.url(), issued.path("token").asString())
                .get("/v1/status")
                .expect(401);
        String expired = freshet.command("tokens", "create", "joan@example.com", "--expires", "2020-01-01")
                .output()
                .strip();
        new Client(admin.url(), expired).get("/v1/status").expect(401);
    }

    @ParameterizedTest
    @CsvSource({
        "POST,/v1/documents", "DELETE,/v1/documents?id=a", "POST,/v1/files?id=a", "POST,/v1/tokens", "GET,/v1/tokens",
                "DELETE,/v1/tokens/a",
        "PUT,/v1/groups", "GET,/v1/groups", "GET,/v1/sources", "DELETE,/v1/sources/push", "POST,/v1/sources/a/sync",
                "GET,/v1/failures",
        "GET,/v1/topics", "GET,/v1/topics/documents/records", "GET,/v1/trace?id=a", "POST,/v1/rebuild",
                "GET,/v1/rebuild", "POST,/v1/audit",
        "GET,/actuator/prometheus"
    })
    void shouldKeepAdministrationToAdmins(String method, String path) {
        admin.as("eve@example.com").send(method, path, "{}").expect(403);
        Client.Reply anonymous = new Client(admin.url(), "guess").send(method, path, "{}");

        assertThat(anonymous.expect(401).path("status").asInt()).isEqualTo(401);
        assertThat(anonymous.contentType()).startsWith("application/problem+json");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"type": "Runbook"}                                              | a
            {"type": ["runbook", "memo"], "source": "push"}                  | a b
            {"source": "elsewhere"}                                          | ``
            {"author": "Ada \\"Countess\\" L"}                               | b
            {"project": "pay"}                                               | a
            {"section": "Rollback"}                                          | a
            {"updatedAfter": "2024-06-01"}                                   | b
            {"updatedAfter": "2023-01-01", "updatedBefore": "2024-06-01"}    | a
            {"metadata": {"tier": 1, "team": ["pay", "ops"]}}                | a
            """)
    void shouldFilter(String filters, String expected) {
        admin.push(
                "a",
                "# Rollback\n\nOcelot steps to take.",
                "type",
                "runbook",
                "updatedAt",
                "2024-01-01",
                "metadata",
                Map.of("tier", 1, "team", "pay", "project", "PAY"));
        admin.push(
                "b",
                "Ocelot notes.",
                "type",
                "memo",
                "updatedAt",
                "2025-01-01",
                "authors",
                List.of("Ada \"Countess\" L"),
                "metadata",
                Map.of("tier", 2, "team", "ops"));
        admin.awaitIdle();

        List<String> found = idsIn(admin.post(
                "/v1/search", Map.of("query", "ocelot", "mode", "keyword", "filters", Client.JSON.readTree(filters))));

        assertThat(found.stream().sorted().collect(Collectors.joining(" "))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /v1/search                   | {"query": " "}                              | 400 | 'query'
            /v1/search                   | {"query": "a", "limit": 201}                | 400 | 'limit'
            /v1/search                   | {"query": "a", "mode": "fuzzy"}             | 400 | 'mode'
            /v1/search                   | {"query": "a", "filters": {"sorce": "x"}}   | 400 | did you mean 'source'?
            /v1/search?workspace=a%2Fb   | {"query": "a"}                              | 400 | 'workspace'
            /v1/ask                      | {"question": "a", "history": [{}]}          | 400 | 'history.role'
            /v1/tokens                   | {"groups": []}                              | 400 | 'user'
            /v1/documents                | {"id": "a", "text":                         | 400 | Malformed JSON
            /v1/documents?readers=x      | {"id": "a", "text": "t"}                    | 400 | 'readers'
            /v1/files?id=a.md            | ``                                          | 422 | empty
            /v1/sources/nope/sync        | {}                                          | 404 | no source 'nope'
            /v1/rebuild                  | {"action": "rollback"}                      | 409 | No earlier generation
            /v1/status                   | {}                                          | 405 | POST
            /v1/nothing                  | {}                                          | 404 | no such route
            """)
    void shouldRefuseBadInputByName(String path, String body, int status, String complaint) {
        Client.Reply reply = admin.send("POST", path, body, "Content-Type", "application/x-www-form-urlencoded");

        assertThat(reply.expect(status).path("detail").asString()).contains(complaint);
        assertThat(reply.contentType()).startsWith("application/problem+json");
    }

    @Test
    void shouldAcceptNoneOfABulkPushWithABadLine() {
        String lines =
                "{\"id\": \"first\", \"text\": \"tapir\"}\r\n\r\n{\"id\": \"second\", \"text\": \"tapir\", \"readers\": [\"role:x\"]}\r\n";

        Client.Reply reply = admin.send("POST", "/v1/documents", lines, "Content-Type", "application/x-ndjson");

        assertThat(reply.expect(400).path("detail").asString()).contains("line 3", "'readers'");
        admin.awaitIdle();
        assertThat(admin.find("tapir")).isEmpty();
    }

    @Test
    void shouldTakeAnUploadedFileWithItsReaders() {
        admin.send(
                        "POST",
                        "/v1/files?id=notes.md&readers=group:a&readers=group:b&title=Given",
                        "# Own\n\nA pangolin rolls up.")
                .expect(202);
        admin.awaitIdle();

        assertThat(admin.as("b@example.com", "b")
                        .get("/v1/documents?id=notes.md")
                        .expect(200)
                        .path("title")
                        .asString())
                .isEqualTo("Given");
        assertThat(admin.as("c@example.com").find("pangolin")).isEmpty();
    }

    @Test
    void shouldPassTheLargestDocumentThroughKafkaAndRefuseALargerOne() {
        // Random text does not compress, and long words make few chunks.
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("axolotl first ");
        while (text.length() < Limits.TEXT_BYTES - 2000) {
            random.ints(1000, 'a', 'z' + 1).forEach(text::appendCodePoint);
            text.append(' ');
        }
        text.append("quokka");
        admin.post("/v1/documents?workspace=large", document("large", text.toString()))
                .expect(202);
        admin.push("meanwhile", "ibex");
        eventually().until(() -> admin.find("ibex").contains("meanwhile"));
        admin.awaitIdle();

        assertThat(idsIn(admin.post("/v1/search?workspace=large", Map.of("query", "quokka", "mode", "keyword"))))
                .containsExactly("large");
        assertThat(admin.get("/v1/documents?workspace=large&id=large")
                        .json()
                        .path("text")
                        .asString()
                        .contentEquals(text))
                .isTrue();
        assertThat(admin.post("/v1/documents", document("larger", text + "x".repeat(3000)))
                        .expect(413)
                        .path("detail")
                        .asString())
                .contains("20971520");
        admin.send("DELETE", "/v1/documents?workspace=large&id=large", "").expect(202);
        admin.awaitIdle();
        assertThat(admin.get("/v1/status?workspace=large").json().path("chunks").asInt())
                .isZero();
    }

    @Test
    void shouldListAnUndecodableRecordWithdrawItsDocumentAndGoOn() {
        admin.push("spoilt", "lemur");
        DocumentKey key = new SourceKey("default", "push").document("spoilt");
        freshet.write(
                freshet.cluster().topics().documents(),
                key.partition(2),
                key.toString(),
                "lemur, but not Avro".getBytes(UTF_8));
        admin.push("sound", "lemur");

        assertThat(admin.awaitIdle().path("failures").asInt()).isOne();
        assertThat(admin.find("lemur")).containsExactly("sound");
        assertThat(freshet.command("failures").output()).contains("spoilt", "chunker.g1", "Document record");
        assertThat(freshet.command("topics", "tail", "dead-letters").output())
                .contains("\"documentId\":\"spoilt\"")
                .doesNotContain("lemur");

        admin.delete("spoilt");
        assertThat(admin.awaitIdle().path("failures").asInt()).isZero();
    }

    @Test
    void shouldShowTopicsTracesAndMetricsAndKeepEscapesOutOfTheTerminal() {
        admin.push("traced", "gecko \u001b[2J feet");
        admin.awaitIdle();

        assertThat(freshet.command("topics").output()).contains(".documents", ".embedded", "BYTES", "sink.g1");
        assertThat(freshet.command("topics", "trace", "traced").output())
                .contains("document: gecko", "passage: gecko", "passage with vector: gecko");
        assertThat(freshet.command("search", "gecko", "--mode", "keyword").output())
                .contains("1. (push/traced)", "feet")
                .doesNotContain("\u001b");
        assertThat(Client.JSON
                        .readTree(freshet.command("status", "--json").output())
                        .path("generation")
                        .asInt())
                .isOne();
        eventually()
                .untilAsserted(
                        () -> assertThat(admin.get("/actuator/prometheus").body())
                                .contains(
                                        "freshet_lag{stage=\"sink.g1\"}",
                                        "freshet_freshness_seconds_bucket",
                                        "freshet_embedded_chunks_total"));
        assertThat(new Client(admin.url(), "").get("/").body()).contains("<title>Freshet");
    }
}
