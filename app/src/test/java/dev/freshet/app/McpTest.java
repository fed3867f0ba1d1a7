package dev.freshet.app;

import static dev.freshet.app.Client.document;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.spec.McpSchema;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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

class McpTest {
    private static final String COMMIT = "4f2a9c1d8e7b6a5f4e3d2c1b0a9f8e7d6c5b4a39";
    private static final String LONG_TEXT = "Ünïcode 🦆 ".repeat(3000);

    private static TestFreshet freshet;
    private static Client ada;

    @BeforeAll
    static void start(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
        Client admin = freshet.start();
        Instant now = Instant.now();
        admin.pushAll(
                        "",
                        Stream.concat(
                                Stream.of(
                                        document(
                                                "10",
                                                "Retries charge cards twice. Fixed by 4f2a9c1. See https://example.com/design.",
                                                "title",
                                                "PAY-12: Double charges",
                                                "type",
                                                "ticket",
                                                "updatedAt",
                                                now.toString()),
                                        document(
                                                "11",
                                                "Another matter.",
                                                "title",
                                                "PAY-123: Refunds",
                                                "type",
                                                "ticket",
                                                "updatedAt",
                                                now.minusSeconds(1).toString()),
                                        document(
                                                "c",
                                                "Commit 4f2a9c1 adds a key.",
                                                "type",
                                                "commit",
                                                "metadata",
                                                Map.of("commit", COMMIT),
                                                "updatedAt",
                                                "2020-01-01"),
                                        document(
                                                "design",
                                                "How retries work.",
                                                "url",
                                                "https://example.com/design",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document("notes", "We shipped PAY-12 on Monday.", "updatedAt", "2020-01-01"),
                                        document(
                                                "Retry.java",
                                                "void retryCharge() {}",
                                                "type",
                                                "code",
                                                "format",
                                                "code",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document(
                                                "acme.yaml",
                                                "checkout:\n  retry-limit: 3",
                                                "type",
                                                "config",
                                                "format",
                                                "code",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document(
                                                "zeta.yaml",
                                                "checkout:\n  retry-limit: 9",
                                                "type",
                                                "config",
                                                "format",
                                                "code",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document(
                                                "p",
                                                "CREATE PROCEDURE charge_card AS INSERT INTO payments",
                                                "title",
                                                "dbo.charge_card",
                                                "type",
                                                "procedure",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document(
                                                "t",
                                                "Columns: id, amount",
                                                "title",
                                                "dbo.payments",
                                                "type",
                                                "table",
                                                "updatedAt",
                                                "2020-01-01"),
                                        document("long", LONG_TEXT, "updatedAt", "2020-01-01")),
                                IntStream.range(0, 520)
                                        .mapToObj(n -> document(
                                                "bulk" + n,
                                                "",
                                                "updatedAt",
                                                now.minusSeconds(3600).toString()))))
                .expect(202);
        admin.awaitIdle();
        ada = admin.as("ada@example.com");
    }

    @AfterAll
    static void stop() {
        freshet.close();
    }

    @Test
    void shouldNarrowEachSearchToItsKind() {
        assertThat(ids("search", Map.of("query", "retries", "limit", 20), "results"))
                .contains("10", "design");
        assertThat(ids("search_tickets", Map.of("query", "retries"), "results")).containsExactly("10", "11");
        assertThat(ids("search_code", Map.of("query", "retryCharge"), "results"))
                .startsWith("Retry.java")
                .doesNotContain("10");
        assertThat(ids("lookup_config", Map.of("key", "checkout.retry-limit", "tenant", "acme"), "results"))
                .containsExactly("acme.yaml");
        assertThat(ids("lookup_config", Map.of("key", "checkout.colour"), "results"))
                .isEmpty();
        assertThat(ids("ask", Map.of("question", "When was PAY-12 shipped?"), "citations"))
                .contains("notes");
    }

    @Test
    void shouldDescribeADatabaseObjectAndWhatMentionsIt() {
        assertThat(ids("describe_database_object", Map.of("name", "[Payments]"), "objects"))
                .containsExactly("t");
        assertThat(ids("describe_database_object", Map.of("name", "payments"), "mentionedIn"))
                .containsExactly("p");
    }

    @Test
    void shouldRelateDocumentsByKeyCommitAndAddressInBothDirections() {
        assertThat(result("related", Map.of("id", "10"))
                        .path("documents")
                        .valueStream()
                        .map(link -> link.path("id").asString() + " "
                                + link.path("relation").asString()))
                .containsExactly("c mentioned_by_it", "design mentioned_by_it", "notes mentions_it");
        assertThat(ids("related", Map.of("id", "c"), "documents")).containsExactly("10");
        assertThat(ids("related", Map.of("id", "design"), "documents")).containsExactly("10");
    }

    @Test
    void shouldGiveTheNewestChangesAmongHundreds() {
        assertThat(ids("recent_changes", Map.of("limit", 3), "documents"))
                .startsWith("10", "11")
                .hasSize(3);
        assertThat(result("list_sources", Map.of()).at("/sources/0/documents").asInt())
                .isEqualTo(531);
    }

    @Test
    void shouldPageALongDocumentWithoutLosingACharacter() {
        int pages = result("get_document", Map.of("id", "long")).path("pages").asInt();

        assertThat(pages).isEqualTo(3);
        assertThat(IntStream.rangeClosed(1, pages)
                        .mapToObj(page -> result("get_document", Map.of("id", "long", "page", page))
                                .path("text")
                                .asString())
                        .collect(Collectors.joining()))
                .isEqualTo(LONG_TEXT);
        assertThat(ada.callTool("get_document", Map.of("id", "long", "page", 4)).toString())
                .contains("from 1 to 3", "\"isError\":true");
    }

    @Test
    void shouldRefuseAMalformedMessageWithoutAStackTrace() {
        Client.Reply reply = ada.send(
                "POST",
                "/mcp",
                "{",
                "Content-Type",
                "application/json",
                "Accept",
                "application/json, text/event-stream");

        assertThat(reply.expect(400).propertyNames()).containsExactly("jsonRpcError");
    }

    @Test
    void shouldRefuseAClientWithoutAToken() {
        new Client(ada.url(), "none").send("POST", "/mcp", "{}").expect(401);
    }

    @Test
    void shouldOfferTheSameReadOnlyToolsOverStandardInput() {
        ServerParameters command = ServerParameters.builder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString())
                .args(
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Freshet.class.getName(),
                        "mcp",
                        "--url",
                        ada.url().toString())
                .addEnvVar("FRESHET_TOKEN", ada.token())
                .build();
        try (McpSyncClient client = McpClient.sync(new StdioClientTransport(command, McpJsonDefaults.getMapper()))
                .initializationTimeout(Duration.ofMinutes(2))
                .requestTimeout(Duration.ofMinutes(2))
                .build()) {
            client.initialize();

            assertThat(client.listTools().tools())
                    .hasSize(10)
                    .allMatch(tool -> tool.annotations().readOnlyHint());
            assertThat(client.callTool(McpSchema.CallToolRequest.builder("get_document")
                                    .arguments(Map.of("id", "long"))
                                    .build())
                            .content()
                            .toString())
                    .contains("Ünïcode 🦆");
        }
    }

    private static JsonNode result(String tool, Map<String, ?> arguments) {
        JsonNode result = ada.callTool(tool, arguments);
        assertThat(result.path("isError").asBoolean(true)).as(result.toString()).isFalse();
        return Client.JSON.readTree(result.at("/content/0/text").asString());
    }

    private static List<String> ids(String tool, Map<String, ?> arguments, String list) {
        return result(tool, arguments)
                .path(list)
                .valueStream()
                .map(item -> item.path("id").asString())
                .toList();
    }
}
