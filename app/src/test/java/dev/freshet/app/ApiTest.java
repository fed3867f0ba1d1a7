package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static dev.freshet.app.Client.idsIn;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** Searching, asking and looking into the pipeline, by HTTP and by the client commands. */
class ApiTest extends WithInstance {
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
            /v1/sources/nope/confirm-deletions | {}                                    | 404 | no source 'nope'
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
