package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.concurrent.Resources;
import dev.freshet.connectors.confluence.FakeConfluence;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.database.TestPostgres;
import dev.freshet.connectors.github.FakeGitHub;
import dev.freshet.connectors.jira.FakeJira;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jira, Confluence, GitHub and a real database in one index, each under its own permissions. */
class CompanyTest {
    private static final String QUESTION =
            "What changed in the payment service last month, is there a ticket for it, and which stored procedure does it touch?";

    @TempDir
    Path folder;

    private final Resources resources = new Resources();
    private final FakeJira jira = resources.add(new FakeJira());
    private final FakeConfluence confluence = resources.add(new FakeConfluence());
    private final FakeGitHub github = resources.add(new FakeGitHub());
    private TestFreshet freshet;
    private String ticket;

    @BeforeEach
    void fillTheSources() {
        ticket = jira.addIssue(
                "Declined cards are charged twice",
                "The payment service retries a declined charge without an idempotency key.");
        jira.addIssue("Printer is out of toner", "The one on the second floor.");
        confluence.addPage("Release notes", "The payment service has changed how it retries declined charges.");
        confluence.addPage("Canteen", "Lunch is served from noon.");
        github.payments.open(
                "Retry with an idempotency key",
                "Changed the payment service to retry with a key, for " + jira.keyOf(ticket) + ".",
                "db/charge_card.sql");
        TestPostgres database = resources.add(new TestPostgres());
        database.sql("""
                CREATE TABLE payments (id int PRIMARY KEY, idempotency_key text);
                CREATE PROCEDURE charge_card(key text) LANGUAGE sql AS $$ INSERT INTO payments VALUES (1, key) $$""");
        Map<String, Object> billing = database.source();
        billing.put("readers", List.of("group:finance"));

        freshet = resources.add(new TestFreshet(folder));
        freshet.settings.put(
                "sources",
                Map.of(
                        "tickets",
                        jira.settings(),
                        "wiki",
                        confluence.settings(),
                        "code",
                        github.settings(),
                        "billing",
                        billing));
    }

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldCiteAllFourSourcesAndShowNoTraceOfOneToThoseOutsideIt() {
        jira.addReader("carol@example.com");
        confluence.addReader("carol@example.com");
        Client admin = freshet.start();
        assertThat(admin.awaitIdle().path("failures").asInt()).isZero();
        assertThat(freshet.command("sources", "check").exit()).isZero();
        Client ada = admin.as("ada@example.com", "finance");
        Client carol = admin.as("carol@example.com", "finance");

        assertThat(citedTypes(ada)).containsExactlyInAnyOrder("ticket", "page", "pull-request", "procedure");

        assertThat(citedTypes(carol)).containsExactlyInAnyOrder("ticket", "page", "procedure");
        assertThat(everythingShownTo(carol)).doesNotContain("acme/payments", "retry with a key");
        carol.get("/v1/documents?source=code&id=11/issue/1").expect(404);

        jira.removeReader("ada@example.com");
        freshet.command("sync", "tickets");
        admin.awaitIdle();
        assertThat(citedTypes(ada)).containsExactlyInAnyOrder("page", "pull-request", "procedure");
        assertThat(everythingShownTo(ada)).doesNotContain("charged twice", "toner");
        assertThat(citedTypes(carol)).contains("ticket");

        String stored = Stream.of("sources", "failures", "ledger", "generations", "documents", "groups")
                .map(topic -> admin.get("/v1/topics/" + topic + "/records?limit=1000")
                        .expect(200)
                        .toString())
                .collect(Collectors.joining());
        assertThat(stored).doesNotContain(FakeService.TOKEN, FakeService.WEBHOOK_SECRET, TestPostgres.PASSWORD);
    }

    @Test
    void shouldTakeASignedWebhookWithoutATokenAndRefuseAnyOther() {
        Client admin = freshet.start();
        admin.awaitIdle();
        Client stranger = new Client(admin.url(), "none");
        jira.edit(ticket, "It was the kookaburra cluster.");
        FakeService.Delivery delivery = jira.webhookFor(ticket);
        String[] headers = delivery.headers().entrySet().stream()
                .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
                .toArray(String[]::new);

        stranger.send("POST", "/v1/webhooks/tickets", delivery.body() + " ", headers)
                .expect(401);
        stranger.send("POST", "/v1/webhooks/tickets", delivery.body()).expect(401);
        stranger.send("POST", "/v1/webhooks/billing", delivery.body(), headers).expect(401);
        stranger.send("POST", "/v1/webhooks/unknown", delivery.body(), headers).expect(401);
        admin.awaitIdle();
        assertThat(admin.find("kookaburra")).isEmpty();

        stranger.send("POST", "/v1/webhooks/tickets", delivery.body(), headers).expect(202);
        admin.awaitIdle();
        assertThat(admin.find("kookaburra")).containsExactly(ticket);
    }

    private static Set<String> citedTypes(Client person) {
        return person.post("/v1/ask", Map.of("question", QUESTION))
                .expect(200)
                .path("citations")
                .valueStream()
                .map(citation -> citation.path("type").asString())
                .collect(Collectors.toSet());
    }

    private static String everythingShownTo(Client person) {
        return person.post("/v1/ask", Map.of("question", QUESTION)).body()
                + Stream.of("hybrid", "keyword", "vector")
                        .map(mode -> person.post(
                                        "/v1/search",
                                        Map.of("query", QUESTION, "mode", mode, "limit", 200, "parents", true))
                                .expect(200)
                                .toString())
                        .collect(Collectors.joining());
    }
}
