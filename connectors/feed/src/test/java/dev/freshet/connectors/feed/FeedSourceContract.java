package dev.freshet.connectors.feed;

import static dev.freshet.connectors.sync.SyncRig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.schemas.Readers;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What such a source must make of its change feeds. */
public abstract class FeedSourceContract extends FileStoreContract {
    protected FeedSourceContract(FakeStore store) {
        super(store);
    }

    @Test
    void shouldFollowAFolderAboveInPollsWhenItIsResharedMovedTrashedAndRestored() {
        Node top = store.addFolder(payments);
        Node inner = store.addFolder(top);
        String deep = store.addFile(store.addFolder(inner), "deep");
        String beside = create("beside");
        start();

        store.restrict(top, FOR_BOB);
        assertThat(rig.sync(false).readableBy(ADA)).containsExactly(beside);
        assertThat(rig.readableBy(BOB)).containsExactly(deep);

        store.change(inner, moved -> moved.parent = payments);
        assertThat(rig.sync(false).readableBy(ADA)).contains(deep);
        assertThat(rig.readableBy(BOB)).isEmpty();

        store.change(inner, trashed -> trashed.trashed = true);
        assertThat(rig.sync(false).texts()).containsOnlyKeys(beside);

        store.change(inner, restored -> restored.trashed = false);
        assertThat(rig.sync(false).readableBy(ADA)).contains(deep);
    }

    @Test
    void shouldFollowADrivesOwnReadersAndAMoveToAnotherDriveInPolls() {
        Node moving = store.addFolder(payments);
        store.addFile(store.addFolder(moving), "travels");
        String stays = create("stays");
        start();

        store.change(moving, moved -> moved.parent = store.root(FakeStore.OPERATIONS));
        store.restrict(payments, Share.with(Audience.PERSON, CAROL));
        rig.sync(false);

        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(rig.readableBy(CAROL)).containsExactly(stays);
        assertThat(textsFor(BOB)).containsOnlyOnce("travels");
    }

    @Test
    void shouldTouchOnlyWhatChangedInAPoll() {
        List<String> ids = createMany();
        start();
        int before = store.calls().size();

        edit(ids.get(0), "sloe");
        delete(ids.get(1));
        rig.sync(false);

        assertThat(rig.texts()).hasSize(ids.size() - 1).doesNotContainKey(ids.get(1));
        assertThat(store.calls().stream().skip(before))
                .noneMatch(this::isLaterPage)
                .satisfiesOnlyOnce(call -> assertThat(isDownload(call)).isTrue())
                .satisfiesOnlyOnce(call -> assertThat(isSharingCall(call)).isTrue());
    }

    @Test
    void shouldListAgainAndRemoveWhatIsMissingWhenTheFeedHasLostItsPlace() {
        String kept = create("kept");
        String gone = create("gone");
        start();

        delete(gone);
        String added = create("added");
        store.forgetLog();

        assertThat(rig.sync(false).texts()).containsOnlyKeys(kept, added);
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldPublishALiveEditBeforeALongListingEnds() {
        List<String> ids = createMany();
        start();
        AtomicInteger laterPages = new AtomicInteger();
        CompletableFuture<Void> seen = new CompletableFuture<>();
        store.intercept(this::isLaterPage, 2, call -> {
            if (laterPages.incrementAndGet() == 1) {
                edit(ids.get(0), "urgent");
                rig.requestScan(false);
            } else {
                seen.join();
            }
            return Optional.empty();
        });

        rig.requestScan(true);
        until(() -> rig.texts().get(ids.get(0)).contains("urgent"));
        seen.complete(null);

        assertThat(rig.settle().texts().get(ids.get(0))).contains("urgent");
    }

    @Test
    void shouldNeverPublishANewTextUnderTheReadersOfTheOld() {
        String id = create("public");
        store.intercept(this::isDownload, 1, call -> {
            giveToBob(id);
            edit(id, "confidential");
            return Optional.empty();
        });

        start();
        until(() -> rig.sync(false).readableBy(BOB).contains(id));

        assertThat(rig.writes()).containsExactly(id);
    }

    @Test
    void shouldShutOutSomeoneWhoseShareRunsOut() {
        String id = create("loquat");
        start();

        store.restrict(
                store.node(id),
                new Share(Audience.PERSON, BOB, false, Instant.now().plusSeconds(1)),
                new Share(Audience.PERSON, CAROL, false, Instant.now().minusSeconds(1)));
        assertThat(rig.sync(false).readableBy(CAROL)).isEmpty();
        until(() -> rig.sync(false).readableBy(BOB).isEmpty());

        assertThat(rig.get(id).readers()).isEqualTo(Readers.nobody());
    }

    @Test
    void shouldWithdrawAFileWhileItsChangedReadersCannotBeRead() {
        String id = create("feijoa");
        start();
        AtomicBoolean broken = new AtomicBoolean(true);
        store.intercept(
                call -> broken.get() && isSharingCall(call),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(400, Map.of())));

        giveToBob(id);
        assertThat(rig.sync(false).texts()).isEmpty();
        assertThat(rig.failures().get(id)).contains("readers cannot be determined", "400");

        broken.set(false);
        assertThat(rig.sync(false).readableBy(BOB)).containsExactly(id);
    }

    @Test
    void shouldWithdrawADriveThatIsClosedAndGoOnWithTheOthers() {
        String closed = create("closed");
        String open = store.addFile(store.root(FakeStore.OPERATIONS), "open");
        start();

        store.setClosed(FakeStore.PAYMENTS, true);
        store.edit(open, "still open");
        assertThat(rig.sync(false).texts()).containsOnlyKeys(open);
        assertThat(textsFor(BOB)).contains("still open");

        store.setClosed(FakeStore.PAYMENTS, false);
        assertThat(rig.sync(false).readableBy(ADA)).containsExactly(closed);
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldSeeWhatWasDeletedAndUnsharedWhileItWasStoppedBeforeAnyListingEnds() {
        List<String> ids = createMany();
        Node folder = store.addFolder(payments);
        String below = store.addFile(folder, "below");
        start().stop();
        delete(ids.get(8));
        giveToBob(ids.get(9));
        store.restrict(folder, FOR_BOB);
        // The listing hangs in the download of its first file.
        store.node(ids.get(0)).version++;
        CompletableFuture<Void> seen = new CompletableFuture<>();
        store.intercept(this::isDownload, Integer.MAX_VALUE, call -> {
            seen.join();
            return Optional.empty();
        });
        store.node(ids.get(0)).bytes = new byte[] {'x'};

        rig.start(definition(Map.of()));
        try {
            until(() -> Collections.disjoint(rig.readableBy(ADA), List.of(ids.get(8), ids.get(9), below)));
        } finally {
            seen.complete(null);
        }
    }
}
