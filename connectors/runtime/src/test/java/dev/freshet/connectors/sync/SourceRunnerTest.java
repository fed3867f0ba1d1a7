package dev.freshet.connectors.sync;

import static dev.freshet.connectors.sync.SyncRig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.kafka.progress.Pacer;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceRunnerTest {
    private static final Readers STAFF = Readers.anyOf(List.of("group:staff"));

    private final Wiki wiki = new Wiki();
    private final SyncRig rig = new SyncRig();

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void shouldNeitherLoadNorPublishWhatHasNotChanged() {
        wiki.put("a", "one");
        start().sync(true);
        start();

        assertThat(rig.writes()).containsExactly("a");
        assertThat(wiki.loads).hasValue(1);
    }

    @Test
    void shouldCompareByChecksumWhenOnlyTheVersionMoves() {
        wiki.put("a", "one");
        start();
        wiki.put("a", "one");
        rig.sync(false);

        assertThat(wiki.loads).hasValue(2);
        assertThat(rig.writes()).containsExactly("a");
    }

    @Test
    void shouldRepublishWhenOnlyTheReadersChange() {
        wiki.put("a", "one");
        start();
        wiki.pages.compute("a", (id, page) -> new Item(id, STAFF, page.version(), page.loader()));

        assertThat(rig.sync(true).get("a").readers()).isEqualTo(STAFF);
        assertThat(wiki.loads).hasValue(1);
    }

    @Test
    void shouldPublishReadersThatASourceGivesWithoutContent() {
        wiki.put("a", "one");
        start();
        Item page = wiki.pages.put("a", Item.ofReaders("a", STAFF));
        wiki.pages.put("never published", Item.ofReaders("never published", STAFF));

        assertThat(rig.sync(false).get("a").readers()).isEqualTo(STAFF);
        assertThat(rig.texts()).isEqualTo(Map.of("a", "one"));
        assertThat(rig.failures()).isEmpty();

        wiki.pages.put("a", page);
        assertThat(rig.sync(false).get("a").readers()).isEqualTo(Readers.everyone());
        assertThat(wiki.loads).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one", "two"})
    void shouldWithdrawReadersBeforeADownloadAndAddNoneUntilItHasEnded(String text) {
        wiki.put("a", Readers.anyOf(List.of("user:ada@example.com")), () -> new Content("one"));
        start();
        CompletableFuture<Content> download = new CompletableFuture<>();
        wiki.put("a", Readers.anyOf(List.of("user:bob@example.com")), download::join);

        rig.requestScan(false);
        try {
            until(() -> rig.readableBy("ada@example.com").isEmpty());
            assertThat(rig.readableBy("bob@example.com")).isEmpty();
        } finally {
            download.complete(new Content(text));
        }

        assertThat(rig.settle().readableBy("bob@example.com")).containsExactly("a");
        assertThat(rig.texts()).isEqualTo(Map.of("a", text));
    }

    @ParameterizedTest(name = "Field case 6: {0}")
    @EnumSource
    void shouldLoseNothingWhenACommitDies(SyncRig.Death death) {
        wiki.put("a", "one");
        start();
        wiki.put("b", "two");
        rig.dieAtNextCommit(death);

        rig.sync(false);
        until(() -> rig.texts().containsKey("b"));
        rig.settle();

        assertThat(rig.writes()).containsExactly("a", "b");
        assertThat(rig.checkpoint()).isEqualTo("2");
    }

    @Test
    @DisplayName("Field case 9: an item that a listing misses survives")
    void shouldDeleteOnlyWhatAFetchConfirmsIsGone() {
        Stream.of("kept", "missed", "gone").forEach(id -> wiki.put(id, id));
        start();
        wiki.pages.remove("gone");
        wiki.unlisted.add("missed");

        assertThat(rig.sync(true).texts()).containsOnlyKeys("kept", "missed");
    }

    @Test
    @DisplayName("Field case 10: a source that suddenly lists nothing deletes nothing, and shows as failing")
    void shouldNotBelieveAnEmptyListing() {
        wiki.put("a", "one");
        start();
        Item page = wiki.pages.remove("a");

        rig.sync(true);
        assertThat(rig.status().getState()).isEqualTo(SourceState.FAILING);
        assertThat(rig.status().getLastError()).contains("listed nothing");
        assertThat(rig.texts()).containsOnlyKeys("a");

        wiki.pages.put("a", page);
        until(() -> rig.status().getState() == SourceState.CURRENT);
        assertThat(rig.status().getLastError()).isNull();
    }

    @Test
    void shouldNotLetASlowScanBringBackWhatWasDeletedMeanwhile() {
        Stream.of("a", "b").forEach(id -> wiki.put(id, "old"));
        start();
        wiki.put("a", "read before the deletion");
        wiki.afterListing = () -> {
            wiki.afterListing = () -> {};
            wiki.pages.remove("a");
            rig.hint("a");
            until(() -> !rig.texts().containsKey("a"));
        };

        rig.sync(true);

        assertThat(rig.texts()).containsOnlyKeys("b");
        assertThat(rig.writes()).containsExactly("a", "b", "a");
    }

    @Test
    @DisplayName("Field case 2: an edit passes a backfill that is waiting for room")
    void shouldPublishAHintedEditWhileABackfillWaits() {
        IntStream.range(0, 10_000).forEach(number -> wiki.put("page" + number, "old"));
        rig.setRoom(false);
        rig.start(definition(Optional.empty()));
        until(() -> wiki.loads.get() >= Pacer.SLICE_DOCUMENTS);

        wiki.put("page0", "edited");
        rig.hint("page0");
        until(() -> "edited".equals(rig.texts().get("page0")));

        rig.setRoom(true);
        assertThat(rig.settle().texts()).hasSize(10_000).containsEntry("page0", "edited");
    }

    @Test
    @DisplayName("Field case 12: one item that cannot be read is listed, and the rest is indexed")
    void shouldListAnUnreadableItemKeepItsLastVersionAndNotTryItAgain() {
        Stream.of("a", "b", "c").forEach(id -> wiki.put(id, "old"));
        start();
        wiki.put("b", Readers.everyone(), () -> {
            throw UnreadableException.damaged("Cut short");
        });
        wiki.put("c", "new");

        rig.sync(true).sync(true);

        assertThat(rig.texts()).isEqualTo(Map.of("a", "old", "b", "old", "c", "new"));
        assertThat(rig.failures()).isEqualTo(Map.of("b", "Cut short"));
        assertThat(wiki.loads).hasValue(5);
    }

    @Test
    void shouldWithdrawAnItemWhoseReadersChangedWhenItsUpdateFails() {
        wiki.put("a", "was public");
        start();
        wiki.put("a", STAFF, () -> {
            throw new IOException("Timed out");
        });

        assertThat(rig.sync(false).texts()).isEmpty();
    }

    @Test
    void shouldWithdrawWhatIsNowSkippedWithoutCallingItAFailure() {
        wiki.put("a", "one");
        start();
        wiki.pages.put("a", Item.skipped("a", "Excluded"));

        assertThat(rig.sync(true).texts()).isEmpty();
        assertThat(rig.skipped()).isEqualTo(Map.of("a", "Excluded"));
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldRetryATransientFailureByItself() {
        AtomicInteger attempts = new AtomicInteger();
        wiki.put("a", Readers.everyone(), () -> {
            if (attempts.incrementAndGet() == 1) {
                throw new IllegalStateException("quoting a secret");
            }
            return new Content("at last");
        });
        start();
        assertThat(rig.failures().values()).noneMatch(cause -> cause.contains("secret"));

        until(() -> rig.texts().containsKey("a"));
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldHonourNarrowedFixedReadersWhileTheSourceIsDown() {
        wiki.put("a", "was public");
        start();
        wiki.down = true;

        rig.start(definition(Optional.of(Readers.everyone()))).settle();
        assertThat(rig.texts()).containsOnlyKeys("a");

        rig.start(definition(Optional.of(STAFF))).awaitReadiness();
        assertThat(rig.readableBy("eve@example.com")).isEmpty();

        wiki.down = false;
        wiki.pages.compute("a", (id, page) -> new Item(id, STAFF, page.version(), page.loader()));
        assertThat(rig.sync(true).get("a").readers()).isEqualTo(STAFF);
        assertThat(wiki.loads).hasValue(1);
    }

    @Test
    void shouldHonourNarrowedFixedReadersWhereAScanDoesNotReach() {
        Stream.of("a", "unreached").forEach(id -> wiki.put(id, "was public"));
        start();
        wiki.put("a", STAFF, () -> new Content("for staff"));
        wiki.unlisted.add("unreached");
        wiki.fetchFailure = new IOException("This part is down");

        rig.start(definition(Optional.of(STAFF))).settle();

        assertThat(rig.readableBy("eve@example.com")).isEmpty();
    }

    @Test
    void shouldTakeUpAHintThatMetAnOutageWithoutWaitingForTheScanToEnd() {
        Stream.of("a", "b").forEach(id -> wiki.put(id, "old"));
        start();
        CompletableFuture<Void> listed = new CompletableFuture<>();
        wiki.afterListing = listed::join;
        wiki.pages.remove("a");
        wiki.down = true;
        rig.hint("a");
        until(() -> rig.status().getLastError() != null);

        wiki.down = false;

        try {
            until(() -> !rig.texts().containsKey("a"));
        } finally {
            listed.complete(null);
        }
    }

    @Test
    void shouldMirrorGroupsAndKeepThemThroughAPassingFailure() {
        wiki.put("a", Readers.anyOf(List.of("group:wiki/staff")), () -> new Content("one"));
        wiki.directory = () -> Map.of("group:wiki/staff", Set.of("Ada@Example.com"));
        assertThat(start().readableBy("ada@example.com")).containsExactly("a");

        wiki.directory = () -> {
            throw new IOException("No directory");
        };
        assertThat(rig.sync(false).status().getLastError()).contains("No directory");
        assertThat(rig.readableBy("ada@example.com")).containsExactly("a");

        wiki.directory = Map::of;
        assertThat(rig.sync(false).readableBy("ada@example.com")).isEmpty();
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
        assertThat(rig.writes()).containsExactly("a");
    }

    @Test
    void shouldLookUpAGroupThatAFetchedItemIsTheFirstToName() {
        wiki.put("a", "one");
        start();
        wiki.directory = () -> Map.of("group:wiki/new", Set.of("ada@example.com"));
        wiki.put("b", Readers.anyOf(List.of("group:wiki/new")), () -> new Content("two"));

        rig.hint("b");

        assertThat(rig.settle().readableBy("ada@example.com")).contains("b");
    }

    @Test
    void shouldNotTakeSkippedItemsForARealListing() {
        wiki.put("a", "one");
        start();
        wiki.pages.remove("a");
        wiki.pages.put("stray", Item.skipped("stray", "Binary"));

        assertThat(rig.sync(true).status().getLastError()).contains("listed nothing");
        assertThat(rig.texts()).containsOnlyKeys("a");
    }

    @Test
    void shouldLetEditsPassASlowItem() {
        CompletableFuture<Content> parsed = new CompletableFuture<>();
        wiki.pages.put("a-manual", new Item("a-manual", Readers.everyone(), "1", true, parsed::join));
        wiki.put("b", "quick");
        rig.start(definition(Optional.empty()));
        until(() -> rig.texts().containsKey("b"));
        assertThat(rig.status().getState()).isEqualTo(SourceState.SYNCING);

        parsed.complete(new Content("long"));

        assertThat(rig.settle().texts()).containsOnlyKeys("a-manual", "b");
    }

    @Test
    void shouldHoldBackMostOfALargeSourceButNoChangeOfReadersAndLetGoWhenItReturns() {
        IntStream.range(0, 200).forEach(number -> wiki.put("page" + number, "text"));
        start();
        Map<String, Item> all = Map.copyOf(wiki.pages);

        wiki.pages.keySet().retainAll(Set.of("page0"));
        wiki.put("page0", STAFF, () -> new Content("text"));
        rig.sync(true);
        until(() -> rig.status().getHeldDeletions() == 199 && rig.status().getState() == SourceState.FAILING);
        assertThat(rig.texts()).hasSize(200);
        assertThat(rig.get("page0").readers()).isEqualTo(STAFF);

        wiki.pages.putAll(all);
        wiki.pages.remove("page7");
        rig.sync(true);
        until(() -> rig.status().getState() == SourceState.CURRENT);
        assertThat(rig.settle().texts()).hasSize(199).doesNotContainKey("page7");
    }

    @ParameterizedTest
    @CsvSource({"200, 100", "99, 98"})
    void shouldNotHoldBackHalfOfALargeSourceOrMostOfASmallOne(int size, int gone) {
        IntStream.range(0, size).forEach(number -> wiki.put("page" + number, "text"));
        start();

        IntStream.range(0, gone).forEach(number -> wiki.pages.remove("page" + number));

        assertThat(rig.sync(true).texts()).hasSize(size - gone);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shouldWithdrawReadersAndDeleteWhileEveryDownloadHangs(boolean slow) {
        List<String> ids =
                IntStream.range(0, 8).mapToObj(number -> "file" + number).toList();
        ids.forEach(id -> wiki.put(id, "old"));
        start();
        CompletableFuture<Content> download = new CompletableFuture<>();
        AtomicInteger begun = new AtomicInteger();
        Item.Loader hanging = () -> {
            begun.incrementAndGet();
            return download.join();
        };
        ids.forEach(id -> wiki.pages.put(id, new Item(id, Readers.everyone(), "new", slow, hanging)));
        ids.forEach(rig::hint);
        try {
            until(() -> begun.get() >= 2);
            ids.forEach(id -> wiki.pages.put(id, new Item(id, STAFF, "new", slow, hanging)));
            wiki.pages.remove("file0");
            ids.forEach(rig::hint);

            until(() ->
                    rig.readableBy("eve@example.com").isEmpty() && !rig.texts().containsKey("file0"));
        } finally {
            download.complete(new Content("new"));
        }

        assertThat(rig.settle().texts()).hasSize(7).doesNotContainValue("old");
        assertThat(rig.readableBy("eve@example.com")).isEmpty();
    }

    @Test
    void shouldNotHoldAChangeOfReadersWhileAScanLoadsOtherItems() {
        List<String> ids =
                IntStream.range(0, 60).mapToObj(number -> "page" + number).toList();
        ids.forEach(id -> wiki.put(id, "text"));
        start();
        CompletableFuture<Content> download = new CompletableFuture<>();
        ids.forEach(id -> wiki.pages.compute(id, (key, page) -> new Item(id, STAFF, page.version(), page.loader())));
        wiki.put("zebra", STAFF, download::join);
        rig.setRoom(false);

        rig.requestScan(true);
        try {
            until(() -> rig.readableBy("eve@example.com").isEmpty());
        } finally {
            rig.setRoom(true);
            download.complete(new Content("new"));
        }

        assertThat(rig.settle().texts()).hasSize(61);
    }

    private SyncRig start() {
        return rig.start(definition(Optional.empty())).settle();
    }

    private SourceDefinition definition(Optional<Readers> readers) {
        SourceType.Configured source = new SourceType.Configured("memory", () -> wiki);
        return new SourceDefinition(
                new SourceKey("default", "wiki"), "wiki", source, readers, Duration.ofHours(1), Duration.ofHours(1));
    }

    private static final class Wiki implements Source {
        final Map<String, Item> pages = new ConcurrentSkipListMap<>();
        final Set<String> unlisted = ConcurrentHashMap.newKeySet();
        final AtomicInteger loads = new AtomicInteger();
        final AtomicInteger revision = new AtomicInteger();
        volatile Runnable afterListing = () -> {};
        volatile boolean down;
        volatile IOException fetchFailure;
        volatile Callable<Map<String, Set<String>>> directory = Map::of;

        @Override
        public Map<String, Set<String>> groups() throws IOException {
            try {
                return directory.call();
            } catch (Exception e) {
                throw new IOException(e.getMessage(), e);
            }
        }

        void put(String id, String text) {
            put(id, Readers.everyone(), () -> new Content(text));
        }

        void put(String id, Readers readers, Item.Loader loader) {
            pages.put(id, new Item(id, readers, "v" + revision.incrementAndGet(), () -> {
                loads.incrementAndGet();
                return loader.load();
            }));
        }

        @Override
        public void scan(Scan scan) throws IOException {
            if (down) {
                throw new SourceUnavailableException("Down");
            }
            List<Item> listing = pages.values().stream()
                    .filter(page -> !unlisted.contains(page.id()))
                    .toList();
            afterListing.run();
            for (Item page : listing) {
                scan.offer(page);
            }
            scan.saveCheckpoint(revision.toString());
            scan.listedEverything();
        }

        @Override
        public Optional<Item> fetch(String id) throws IOException {
            if (down || fetchFailure != null) {
                throw down ? new SourceUnavailableException("Down") : fetchFailure;
            }
            return Optional.ofNullable(pages.get(id));
        }
    }
}
