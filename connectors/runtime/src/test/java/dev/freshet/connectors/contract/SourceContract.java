package dev.freshet.connectors.contract;

import static dev.freshet.connectors.sync.SyncRig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.extraction.FileExtractor;
import dev.freshet.schemas.avro.SourceState;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every source for a remote service must do, under the real sync runtime and against that service's fake. Extend
 * {@link HttpSourceContract} if the source mirrors permissions, and {@link FixedReadersContract} if not. Either way, what
 * {@link #create} makes is for {@link #ADA} and not for {@link #BOB}.
 */
public abstract class SourceContract {
    protected static final String ADA = "ada@example.com";
    protected static final String BOB = "bob@example.com";

    private static final int MANY = 3 * FakeService.PAGE_SIZE + 1;

    protected final SyncRig rig = new SyncRig();
    private final Extractor extractor = new FileExtractor();

    @TempDir
    protected Path folder;

    /** The same one throughout a test. */
    protected abstract FakeService service();

    /** With the fake's token and webhook secret. */
    protected abstract Map<String, Object> settings();

    /** Makes an item with the word in its text, and gives its id in Freshet. */
    protected abstract String create(String word);

    /** Replaces the item's text. */
    protected abstract void edit(String id, String word);

    protected abstract void delete(String id);

    /** Whether the call asks for a page, other than the first, of the listing of items. */
    protected abstract boolean isLaterPage(FakeService.Call call);

    /** Kinds of call that a full scan makes. The first of each is throttled. */
    protected List<Predicate<FakeService.Call>> callsToThrottle() {
        return List.of(this::isLaterPage);
    }

    /** The webhook that tells of an edit of the item. */
    protected FakeService.Delivery webhookFor(String id) {
        return abort("The source takes no webhooks");
    }

    /** What someone without the secret could make of a webhook. By default, one that is signed in a header. */
    protected List<FakeService.Delivery> forgeriesOf(FakeService.Delivery delivery) {
        return List.of(
                new FakeService.Delivery(delivery.headers(), delivery.body() + " "),
                new FakeService.Delivery(Map.of(), delivery.body()));
    }

    /** What that webhook asks for. By default, just the item. */
    protected Webhook.News newsOf(String id) {
        return Webhook.News.of(List.of(id));
    }

    @AfterEach
    final void stopAndCheckTheConversation() {
        rig.close();
        extractor.close();
        service().close();
        assertThat(service().violations()).isEmpty();
        assertThat(rig.status() + " " + rig.failures() + rig.checkpoint() + rig.texts())
                .doesNotContain(FakeService.TOKEN, FakeService.WEBHOOK_SECRET);
    }

    @Test
    void shouldLoadSeveralPagesAndThenPublishNothingAgain() {
        List<String> ids = createMany();

        assertThat(start().texts()).containsKeys(ids.toArray(String[]::new));
        assertThat(rig.readableBy(ADA)).containsAll(ids);
        assertThat(rig.readableBy(BOB)).doesNotContainAnyElementsOf(ids);
        assertThat(rig.status().getLastError()).isNull();
        assertThat(rig.failures()).isEmpty();

        List<String> writes = rig.writes();
        rig.sync(false).sync(true);
        assertThat(start().writes()).isEqualTo(writes);
    }

    @Test
    void shouldSeeAnEditAndANewItemInAPoll() {
        String id = createMany().get(1);
        start();

        edit(id, "kumquat");
        String added = create("lychee");
        rig.sync(false);

        assertThat(rig.texts().get(id)).contains("kumquat").doesNotContain("fruit1");
        assertThat(rig.texts().get(added)).contains("lychee");
    }

    @Test
    void shouldDeleteWhatIsGoneAndNothingElse() {
        List<String> ids = createMany();
        start();

        delete(ids.get(4));

        assertThat(ids)
                .filteredOn(Predicate.not(rig.sync(true).texts()::containsKey))
                .containsExactly(ids.get(4));
    }

    @Test
    @DisplayName("Field case 9: an item that is made in the middle of a listing survives")
    void shouldKeepAnItemThatIsMadeDuringAListing() {
        List<String> ids = new ArrayList<>(createMany());
        start();
        service().intercept(this::isLaterPage, 1, call -> {
            String id = create("latecomer");
            ids.add(id);
            rig.hint(id);
            return Optional.empty();
        });

        rig.sync(true);

        assertThat(ids).hasSize(MANY + 1);
        assertThat(rig.texts().keySet()).containsAll(ids);
        assertThat(rig.writes()).doesNotHaveDuplicates();
    }

    @Test
    @DisplayName("Field case 10: an expired token deletes nothing, and the source shows as failing")
    void shouldDeleteNothingWhenTheTokenExpires() {
        List<String> ids = createMany();
        start();

        service().setTokenExpired(true);
        rig.hint(ids.get(0));
        rig.sync(true);

        assertThat(rig.status().getState()).isEqualTo(SourceState.FAILING);
        assertThat(rig.readableBy(ADA)).containsAll(ids);
        assertThat(SourceChecks.run(definition(Map.of()))).anyMatch(check -> !check.ok());

        service().setTokenExpired(false);
        assertThat(rig.sync(true).status().getState()).isEqualTo(SourceState.CURRENT);
        assertThat(SourceChecks.run(definition(Map.of()))).hasSizeGreaterThan(1).allMatch(Check::ok);
    }

    @Test
    @DisplayName(
            "Field case 13: throttled in a listing and on any permissions call, it waits, resumes and deletes nothing")
    void shouldWaitOutThrottling() {
        List<String> ids = createMany();
        List<String> writes = start().writes();
        AtomicInteger refusals = new AtomicInteger();
        for (Predicate<FakeService.Call> when : callsToThrottle()) {
            service().intercept(when, 1, call -> {
                refusals.incrementAndGet();
                return Optional.of(service().throttled());
            });
        }

        rig.sync(true);

        assertThat(refusals).hasValue(callsToThrottle().size());
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
        assertThat(rig.writes()).isEqualTo(writes);
        assertThat(rig.readableBy(ADA)).containsAll(ids);
    }

    @Test
    void shouldFinishAListingThatARestartCutShortWithoutPublishingAnythingTwice() {
        List<String> ids = createMany();
        AtomicInteger laterPages = new AtomicInteger();
        CompletableFuture<Void> restarted = new CompletableFuture<>();
        service().intercept(call -> isLaterPage(call) && laterPages.incrementAndGet() == 2, 1, call -> {
            restarted.join();
            return Optional.empty();
        });
        rig.start(definition(Map.of()));
        until(() -> laterPages.get() >= 2);

        rig.stop();
        restarted.complete(null);

        assertThat(start().texts().keySet()).containsAll(ids);
        assertThat(rig.writes()).doesNotHaveDuplicates();
    }

    @Test
    void shouldFollowAnAuthenticWebhookAndNoOther() {
        String id = createMany().get(2);
        start();
        edit(id, "persimmon");
        FakeService.Delivery delivery = webhookFor(id);
        Webhook webhook = definition(Map.of()).source().webhook().orElseThrow();

        assertThat(webhook.isAuthentic(delivery::header, delivery.bytes())).isTrue();
        assertThat(forgeriesOf(delivery))
                .isNotEmpty()
                .noneMatch(forged -> webhook.isAuthentic(forged::header, forged.bytes()));
        Webhook.News news = webhook.read(delivery::header, delivery.bytes());
        assertThat(news).isEqualTo(newsOf(id));

        rig.deliver(news);
        assertThat(rig.settle().texts().get(id)).contains("persimmon");
    }

    @Test
    void shouldPollWhileAListingHangs() {
        assumeParts();
        List<String> ids = createMany();
        start();
        CompletableFuture<Void> seen = new CompletableFuture<>();
        AtomicInteger hanging = new AtomicInteger();
        service().intercept(call -> isLaterPage(call) && !isPoll(call), 1, call -> {
            hanging.incrementAndGet();
            seen.join();
            return Optional.empty();
        });
        rig.requestScan(true);
        try {
            until(() -> hanging.get() == 1);
            edit(ids.get(0), "urgent");
            rig.requestScan(false);
            until(() -> rig.texts().get(ids.get(0)).contains("urgent"));
        } finally {
            seen.complete(null);
        }

        assertThat(rig.settle().texts().get(ids.get(0))).contains("urgent");
    }

    @Test
    void shouldListAPartThatFailsDeleteNothingInItAndRecover() {
        assumeParts();
        List<String> ids = createMany();
        start();
        AtomicBoolean broken = new AtomicBoolean(true);
        service()
                .intercept(
                        call -> broken.get() && isLaterPage(call) && !isPoll(call),
                        Integer.MAX_VALUE,
                        call -> Optional.of(FakeService.Answer.json(500, Map.of())));
        edit(ids.get(0), "urgent");

        assertThat(rig.sync(true).readableBy(ADA)).containsAll(ids);
        assertThat(rig.texts().get(ids.get(0))).contains("urgent");
        assertThat(rig.failures().values()).anyMatch(cause -> cause.contains("500"));

        broken.set(false);
        assertThat(rig.sync(true).sync(true).failures()).isEmpty();
        assertThat(rig.hasStoredCursor()).isFalse();
    }

    @Test
    void shouldHoldANarrowedReadersSettingFromReadinessWithoutAskingTheService() {
        createMany();
        start();
        service().setTokenExpired(true);

        rig.start(definition(Map.of("readers", List.of("user:" + BOB)))).awaitReadiness();

        assertThat(rig.readableBy(ADA)).isEmpty();
    }

    @Test
    void shouldSayHowFreshItIsAndWhyItWaits() {
        createMany();
        Instant before = Instant.now().minusMillis(1);
        start();
        assertThat(rig.status().getChangesSeenAt()).isBetween(before, Instant.now());
        assertThat(rig.status().getPermissionsConfirmedAt()).isBetween(before, Instant.now());

        Instant throttled = Instant.now();
        service()
                .intercept(
                        call -> true,
                        Integer.MAX_VALUE,
                        call -> Optional.of(
                                FakeService.Answer.json(429, Map.of()).with("Retry-After", "2900")));
        rig.requestScan(false);
        until(() -> rig.status().getState() == SourceState.WAITING);

        assertThat(rig.status().getWaitingFor()).contains("allows no more requests until");
        assertThat(rig.status().getChangesSeenAt()).isBefore(throttled);
    }

    /** Whether the call asks only for what has changed. */
    protected boolean isPoll(FakeService.Call call) {
        return call.query().toString().matches(".*(updated >=|lastmodified >=|since=).*");
    }

    private void assumeParts() {
        try (Source source = definition(Map.of()).source().opener().get()) {
            assumeTrue(source instanceof CompositeSource, "The source is one part");
        }
    }

    /** Starts or restarts the source, and waits for its first scan. It scans again only when told to. */
    protected final SyncRig start() {
        return start(Map.of());
    }

    protected final SyncRig start(Map<String, ?> more) {
        return rig.start(definition(more)).settle();
    }

    /** All that a person may read, in one string. */
    protected final String textsFor(String person) {
        return rig.readableBy(person).stream().map(rig.texts()::get).collect(Collectors.joining("\n"));
    }

    protected final SourceDefinition definition(Map<String, ?> more) {
        Map<String, Object> all = new HashMap<>(Map.of("poll-interval", "1h", "list-interval", "1h"));
        all.putAll(settings());
        all.putAll(more);
        Section section = Section.of(all, Map.of());
        SourceDefinition definition = SourceDefinition.read("test", section, folder, extractor);
        section.rejectUnknownKeys();
        return definition;
    }

    protected final List<String> createMany() {
        return IntStream.range(0, MANY)
                .mapToObj(number -> create("fruit" + number))
                .toList();
    }
}
