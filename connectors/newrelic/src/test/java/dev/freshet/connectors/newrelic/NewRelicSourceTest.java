package dev.freshet.connectors.newrelic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.FixedReadersContract;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.SourceState;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

class NewRelicSourceTest extends FixedReadersContract {
    private final FakeNerdGraph graph = new FakeNerdGraph();
    private final String checkout = graph.entity("checkout", "APM", FakeNerdGraph.ACCOUNT);
    private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

    @Override
    protected FakeService service() {
        return graph;
    }

    @Override
    protected Map<String, Object> settings() {
        return Map.of(
                "type",
                "newrelic",
                "api-url",
                graph.url() + "/graphql",
                "api-key",
                FakeService.TOKEN,
                "account",
                FakeNerdGraph.ACCOUNT,
                "webhook-secret",
                FakeService.WEBHOOK_SECRET,
                "readers",
                List.of("user:" + ADA));
    }

    @Override
    protected String create(String word) {
        return graph.closed(graph.open("Too many " + word, Instant.now(), checkout), Instant.now());
    }

    @Override
    protected void edit(String id, String word) {
        graph.change(id, "title", List.of("Too many " + word));
    }

    @Override
    protected void delete(String id) {
        graph.remove(id);
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.body().contains("aiIssues") && call.body().contains("\"cursor\"");
    }

    @Override
    protected List<Predicate<FakeService.Call>> callsToThrottle() {
        return List.of(this::isLaterPage, NewRelicSourceTest::asksForDeployments);
    }

    @Override
    protected FakeService.Delivery webhookFor(String id) {
        return new FakeService.Delivery(Map.of("x-webhook-secret", FakeService.WEBHOOK_SECRET), "Any template");
    }

    @Override
    protected List<FakeService.Delivery> forgeriesOf(FakeService.Delivery delivery) {
        return Stream.of(
                        Map.<String, String>of(),
                        Map.of("X-Webhook-Secret", ""),
                        Map.of("X-Webhook-Secret", FakeService.WEBHOOK_SECRET + "x"))
                .map(headers -> new FakeService.Delivery(headers, delivery.body()))
                .toList();
    }

    @Override
    protected Webhook.News newsOf(String id) {
        return Webhook.News.scan(false);
    }

    @Test
    void shouldNameTheDeploymentThatCameJustBeforeAnAlert() {
        String host = graph.entity("db-1", "INFRA", FakeNerdGraph.ACCOUNT);
        String foreign = graph.entity("ledger", "APM", 7);
        graph.deploy(checkout, "2.3", "aaa111", ago(200));
        String culprit = graph.deploy(checkout, "2.4", "9f1c2ab", ago(72));
        graph.deploy(checkout, "2.5", "ccc333", ago(59));
        graph.deploy(host, "16", null, ago(185));
        graph.deploy(foreign, "secret", "ddd444", ago(61));
        graph.deploy(graph.entity("search", "APM", FakeNerdGraph.ACCOUNT), "9", "eee555", ago(62));
        String alert = graph.open("Error rate above 5%", ago(60), host, checkout, foreign);

        String text = start().texts().get(alert);

        assertThat(text.lines())
                .contains(
                        "The deployment that came just before the alert \"Error rate above 5%\" was checkout version 2.4, commit 9f1c2ab, deployed on "
                                + written(ago(72)) + ", 12 minutes before the alert opened.",
                        "On another of its entities, the last was db-1 version 16 deployed on " + written(ago(185))
                                + ", 2 hours 5 minutes before the alert opened.");
        assertThat(text).doesNotContain("aaa111", "ccc333", "eee555");
        assertThat(rig.texts().toString()).doesNotContain("ddd444");
        assertThat(rig.texts().get(culprit))
                .startsWith("checkout version 2.4, commit 9f1c2ab, was deployed on " + written(ago(72)) + " by ada.");
        assertThat(infoOf(culprit).getMetadata()).containsEntry("commit", List.of("9f1c2ab"));
        assertThat(rig.texts().get("entity/" + checkout)).contains("- team: payments");
        assertThat(Stream.of(alert, culprit, "entity/" + checkout)
                        .map(id -> infoOf(id).getType()))
                .containsExactly("alert", "deployment", "entity");

        List<String> writes = rig.writes();
        rig.texts().keySet().forEach(rig::hint);
        assertThat(rig.settle().writes()).as("a fetch agrees with the listing").isEqualTo(writes);
    }

    @Test
    void shouldCorrectAClosedAlertWhenABackdatedMarkerArrives() {
        graph.deploy(checkout, "1.0", "aaa111", ago(3 * 24 * 60));
        String alert = graph.closed(graph.open("Slow", ago(23 * 60), checkout), ago(22 * 60));
        assertThat(start().texts().get(alert)).contains("aaa111", "2 days 1 hour before");
        assertThat(rig.sync(false).texts().get(alert)).contains("aaa111");

        String late = graph.deploy(checkout, "1.1", "bbb222", ago(23 * 60 + 1));
        rig.sync(false);

        assertThat(rig.texts().get(alert)).contains("bbb222", "1 minute before").doesNotContain("aaa111");
        assertThat(rig.texts()).containsKey(late);
    }

    @Test
    void shouldLookBeyondTheHistoryForADeploymentAndSayWhenThereIsNone() {
        String old = graph.deploy(checkout, "1.0", "aaa111", daysAgo(35));
        String near = graph.closed(graph.open("Near", daysAgo(6), checkout), daysAgo(6));
        String far = graph.open("Far", daysAgo(4), checkout);

        start(Map.of("history", "7d"));

        assertThat(rig.texts()).doesNotContainKey(old);
        assertThat(rig.texts().get(near)).contains("aaa111", "29 days before");
        assertThat(rig.texts().get(far)).contains("New Relic shows no deployment on checkout in the 30 days before");
    }

    @Test
    void shouldFollowAnOldOpenAlertUntilItClosesAndDropOnlyWhatHasAgedOut() {
        String open = graph.open("Disk", daysAgo(200), checkout);
        String aged = graph.closed(graph.open("Past", daysAgo(20), checkout), daysAgo(19));
        String deployment = graph.deploy(checkout, "1.0", "aaa111", daysAgo(20));
        assertThat(start().texts()).containsKeys(open, aged, deployment);

        graph.closed(open, now);

        assertThat(rig.sync(false).texts().get(open)).contains("State: closed");
        assertThat(rig.sync(true).texts()).containsKeys(open, aged, deployment);
        assertThat(start(Map.of("history", "7d")).texts()).containsOnlyKeys(open, "entity/" + checkout);
    }

    @Test
    void shouldSplitWindowsThatFillUpAndBatchEntities() {
        graph.issueCap = 10;
        List<String> ids = new ArrayList<>();
        for (int day = 0; day < 28; day++) {
            ids.add(graph.closed(graph.open("Alert " + day, daysAgo(day), checkout), daysAgo(day)));
            ids.add(graph.deploy(checkout, "v" + day, "c" + day, daysAgo(day)));
            ids.add(graph.deploy(
                    graph.entity("service-" + day, "APM", FakeNerdGraph.ACCOUNT), "1", "s" + day, daysAgo(day)));
        }

        assertThat(start(Map.of("window-limit", 10)).texts().keySet()).containsAll(ids);
    }

    @Test
    void shouldFailRatherThanMissResultsThatNoWindowCanSeparate() {
        IntStream.range(0, 11).forEach(number -> graph.deploy(checkout, "v" + number, null, ago(5)));

        assertThat(start(Map.of("window-limit", 10)).status().getLastError()).contains("window-limit");
    }

    @Test
    void shouldDropAnEntityThatIsGoneOrNoLongerChosenWithItsDeployments() {
        String browser = graph.entity("shop", "BROWSER", FakeNerdGraph.ACCOUNT);
        String gone = graph.entity("legacy", "APM", FakeNerdGraph.ACCOUNT);
        graph.deploy(browser, "1", "aaa111", ago(5));
        graph.deploy(gone, "1", "bbb222", ago(5));
        assertThat(start().texts()).hasSize(5);

        graph.remove("entity/" + gone);

        assertThat(start(Map.of("entities", "domain IN ('APM')")).texts()).containsOnlyKeys("entity/" + checkout);
    }

    @Test
    @DisplayName("Field case 13: errors within a 200 are waited out or fail the scan, and delete nothing")
    void shouldNeverTakeAnAnswerWithErrorsForNoResults() {
        graph.deploy(checkout, "1.0", "aaa111", ago(10));
        create("errors");
        List<String> writes = start().writes();

        graph.intercept(NewRelicSourceTest::asksForDeployments, 1, call -> Optional.of(FakeNerdGraph.error("TIMEOUT")));
        assertThat(rig.sync(true).status().getState()).isEqualTo(SourceState.CURRENT);

        graph.intercept(
                NewRelicSourceTest::asksForDeployments,
                Integer.MAX_VALUE,
                call -> Optional.of(FakeNerdGraph.error("FORBIDDEN")));
        assertThat(rig.sync(true).status().getLastError()).contains("FORBIDDEN");
        assertThat(rig.writes()).isEqualTo(writes);
        assertThat(SourceChecks.run(definition(Map.of()))).anyMatch(check -> !check.ok());
    }

    @Test
    void shouldDeleteNothingWhenTheKeyLosesTheAccount() {
        start();

        graph.accountVisible = false;
        rig.hint("entity/" + checkout);

        assertThat(rig.settle().status().getLastError()).contains("may not read account 4242");
        assertThat(rig.texts()).containsKey("entity/" + checkout);
    }

    @Test
    void shouldSendTheKeyNowhereElse() {
        try (LoopbackServer other = new LoopbackServer()) {
            graph.intercept(
                    call -> true,
                    Integer.MAX_VALUE,
                    call -> Optional.of(FakeService.Answer.json(307, Map.of())
                            .with("Location", other.url("/graphql").toString())));

            assertThat(start().status().getLastError()).contains("307");
            assertThat(other.requests()).isEmpty();
        }
    }

    @Test
    void shouldChooseTheEndpointByRegion() {
        assertThat(definition(Map.of("api-url", "")).source().location())
                .startsWith("https://api.newrelic.com/graphql");
        assertThat(definition(Map.of("api-url", "", "region", "eu")).source().location())
                .startsWith("https://api.eu.newrelic.com/graphql");
        assertThatThrownBy(() -> definition(Map.of("region", "eu"))).hasMessageContaining("together with 'api-url'");
    }

    private static boolean asksForDeployments(FakeService.Call call) {
        return call.body().contains("deploymentSearch");
    }

    private DocumentInfo infoOf(String id) {
        return rig.get(id).document().getInfo();
    }

    private Instant ago(long minutes) {
        return now.minus(Duration.ofMinutes(minutes));
    }

    private Instant daysAgo(long days) {
        return now.minus(Duration.ofDays(days));
    }

    private static String written(Instant time) {
        return time.toString().replace("T", " at ").replace("Z", " UTC");
    }
}
