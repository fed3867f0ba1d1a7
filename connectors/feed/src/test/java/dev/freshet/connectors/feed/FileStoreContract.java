package dev.freshet.connectors.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.HttpSourceContract;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** What a source for a file store must do as well: its field cases, its tokens and its subscriptions. */
public abstract class FileStoreContract extends HttpSourceContract {
    protected static final String CAROL = "carol@example.com";
    static final Share FOR_BOB = Share.with(Audience.PERSON, BOB);

    final FakeStore store;
    protected final Node payments;

    protected FileStoreContract(FakeStore store) {
        this.store = store;
        this.payments = store.root(FakeStore.PAYMENTS);
    }

    protected abstract boolean isDownload(FakeService.Call call);

    /** Whether the call asks for the permissions of a file or a folder. */
    protected static boolean isSharingCall(FakeService.Call call) {
        return call.path().endsWith("/permissions");
    }

    private static boolean isTokenCall(FakeService.Call call) {
        return call.path().endsWith("/token");
    }

    @Override
    protected final FakeService service() {
        return store;
    }

    @Override
    protected final Map<String, Object> settings() {
        return store.settings(folder);
    }

    @Override
    protected final String create(String word) {
        return store.addFile(payments, "About " + word);
    }

    @Override
    protected final void edit(String id, String word) {
        store.edit(id, "About " + word);
    }

    @Override
    protected final void delete(String id) {
        store.delete(store.node(id));
    }

    @Override
    protected final void move(String id) {
        store.change(store.node(id), file -> file.parent = store.root(FakeStore.OPERATIONS));
    }

    @Override
    protected final void giveToBob(String id) {
        store.restrict(store.node(id), FOR_BOB);
    }

    @Override
    protected final void expelAda() {
        store.leave("refunds", ADA);
    }

    @Override
    protected final FakeService.Delivery webhookFor(String id) {
        return store.notification(
                store.subscriptions().values().iterator().next().token());
    }

    @Override
    protected final List<FakeService.Delivery> forgeriesOf(FakeService.Delivery delivery) {
        return List.of(store.notification("guessed"), store.notification(""), new FakeService.Delivery(Map.of(), ""));
    }

    @Override
    protected final Webhook.News newsOf(String id) {
        return Webhook.News.scan(false);
    }

    @Test
    @DisplayName("Field case 12: the second of three files cannot be exported; it is listed, and the rest is indexed")
    void shouldListAFileThatIsWithheldAndIndexTheRest() {
        List<String> ids =
                Stream.of("first", "second", "third").map(this::create).toList();
        store.change(store.node(ids.get(1)), this::withhold);

        assertThat(start().texts()).containsOnlyKeys(ids.get(0), ids.get(2));
        assertThat(rig.failures()).containsOnlyKeys(ids.get(1));
        assertThat(rig.failures().get(ids.get(1))).containsPattern("exportSizeLimitExceeded|malwareDetected");
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
    }

    protected void withhold(Node file) {
        file.withheld = true;
    }

    @Test
    @DisplayName("Field case 14: with 35 subfolders and paged listings, the counts agree")
    void shouldFindEveryFileOfManySubfolders() {
        List<Node> folders = new ArrayList<>(List.of(payments));
        List<String> ids = new ArrayList<>();
        for (int number = 0; number < 35; number++) {
            folders.add(store.addFolder(folders.get(number / 4)));
            ids.add(store.addFile(folders.get(number + 1), "File " + number));
        }

        assertThat(start().readableBy(ADA)).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(rig.status().getDocuments()).isEqualTo(35);
    }

    @Test
    @DisplayName("Field case 17: a link grants no search access")
    void shouldGrantNothingForALink() {
        String id = create("medlar");
        store.change(
                store.node(id),
                file -> file.shares.addAll(
                        List.of(Share.link(Audience.ANYONE, ""), Share.link(Audience.DOMAIN, "example.com"))));

        assertThat(start().readableBy(ADA)).containsExactly(id);
        assertThat(rig.readableBy(CAROL)).isEmpty();
        assertThat(rig.readableBy("guest@example.org")).isEmpty();
    }

    @Test
    void shouldKeepItsTokenUntilItIsRefused() {
        String id = create("first");
        start(Map.of("readers", List.of("everyone"))).sync(true);
        assertThat(store.calls()).filteredOn(FileStoreContract::isTokenCall).hasSize(1);

        store.intercept(this::isDownload, 1, call -> Optional.of(FakeService.Answer.json(401, Map.of())));
        edit(id, "second");

        assertThat(rig.sync(false).texts().get(id)).contains("second");
        assertThat(store.calls()).filteredOn(FileStoreContract::isTokenCall).hasSize(2);
    }

    @Test
    void shouldMakeRenewAndEndOneSubscriptionForEachDrive() throws IOException {
        store.setLongestLease(Duration.ZERO);
        start();
        store.dropSubscriptions();
        rig.sync(false);
        store.setLongestLease(Duration.ofDays(1));
        rig.sync(false);

        Map<String, FakeStore.Subscription> renewed = store.subscriptions();
        assertThat(renewed.values())
                .allMatch(subscription -> subscription.address().equals(FakeStore.WEBHOOK_URL))
                .allMatch(subscription ->
                        subscription.expires().isAfter(Instant.now().plus(Duration.ofHours(23))))
                .extracting(FakeStore.Subscription::drive)
                .containsExactlyInAnyOrder(FakeStore.PAYMENTS, FakeStore.OPERATIONS, FakeStore.PERSONAL);
        start();
        assertThat(store.subscriptions()).isEqualTo(renewed);

        start(Map.of("webhook-secret", "another")).stop();
        assertThat(store.subscriptions().values())
                .hasSize(3)
                .noneMatch(subscription -> subscription
                        .token()
                        .equals(renewed.values().iterator().next().token()));

        try (Source removed = definition(Map.of()).source().opener().get()) {
            removed.release();
        }
        assertThat(store.subscriptions()).isEmpty();
    }

    @Test
    void shouldGoOnPollingAndListTheCauseWhileSubscribingFails() {
        String id = create("rowan");
        AtomicBoolean refusing = new AtomicBoolean(true);
        store.intercept(
                call -> refusing.get() && call.body().contains(FakeStore.WEBHOOK_URL),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(400, Map.of("error", Map.of("code", "ValidationError")))));

        assertThat(start().readableBy(ADA)).containsExactly(id);
        assertThat(rig.failures().get("access/webhooks")).contains("ValidationError");

        refusing.set(false);
        assertThat(rig.sync(false).failures()).isEmpty();
        assertThat(store.subscriptions()).hasSize(3);
    }

    /** The failed checks, in one string. */
    protected final String failedChecks(Map<String, ?> more) {
        return SourceChecks.run(definition(more)).stream()
                .filter(check -> !check.ok())
                .toList()
                .toString();
    }

    protected final void assertRefused(Map<String, ?> more, String message) {
        assertThatThrownBy(() -> definition(more))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }
}
