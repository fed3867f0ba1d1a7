package dev.freshet.connectors.notion;

import static dev.freshet.connectors.notion.NotionJson.property;
import static dev.freshet.connectors.notion.NotionJson.words;
import static dev.freshet.connectors.sync.SyncRig.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.FixedReadersContract;
import dev.freshet.connectors.notion.FakeNotion.Thing;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

class NotionSourceTest extends FixedReadersContract {
    private final FakeNotion notion = new FakeNotion();

    @Override
    protected FakeService service() {
        return notion;
    }

    @Override
    protected Map<String, Object> settings() {
        return Map.of(
                "type",
                "notion",
                "api-url",
                notion.url().toString(),
                "token",
                FakeService.TOKEN,
                "webhook-secret",
                FakeService.WEBHOOK_SECRET,
                "readers",
                List.of("user:" + ADA));
    }

    @Override
    protected String create(String word) {
        return notion.page(null, "Notes", "About " + word).itemId();
    }

    /** Mostly within the minute of the page's last edit, so that its time stays the same. */
    @Override
    protected void edit(String id, String word) {
        notion.item(id).children.get(0).value = words("About " + word);
        notion.item(id).edited = FakeNotion.thisMinute();
    }

    @Override
    protected void delete(String id) {
        notion.item(id).trashed = true;
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.path().equals("/v1/search") && call.body().contains("start_cursor");
    }

    @Override
    protected FakeService.Delivery webhookFor(String id) {
        return FakeNotion.event("page.content_updated", notion.item(id));
    }

    @Test
    @DisplayName("Field case 12: when one block answers 400, the rest is indexed and the block is listed")
    void shouldListARefusedBlockUntilItCanBeRead() {
        Thing page = notion.page(null, "Plan", "Before");
        Thing toggle = notion.block(notion.block(page, "toggle", words("Outer")), "toggle", words("Inner"));
        notion.block(toggle, "paragraph", words("Within"));
        notion.block(page, "paragraph", words("After"));
        toggle.refusesChildren = true;
        notion.age();

        assertThat(start().texts().get(page.itemId()))
                .contains("Before", "Inner", "After")
                .doesNotContain("Within");
        assertThat(start().failures()).containsOnlyKeys("unread-block/" + toggle.id);
        assertThat(rig.failures().get("unread-block/" + toggle.id)).contains(page.itemId(), "400 (validation_error)");

        toggle.refusesChildren = false;

        assertThat(start().texts().get(page.itemId())).contains("Within");
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldListAPageThatIsNestedTooDeeplyAndADataSourceThatRefusesItsRows() {
        Thing page = notion.add(null, "page", "Deep");
        Thing block = page;
        for (int depth = 0; depth < 52; depth++) {
            block = notion.block(block, "toggle", words("Down"));
        }
        Thing source = notion.dataSource(null, "Locked");
        source.refusesChildren = true;
        String other = create("fig");

        assertThat(start().texts()).containsOnlyKeys(other, source.itemId());
        assertThat(rig.failures().get(page.itemId())).contains("limit of 50");
        assertThat(rig.failures().get("access/" + source.itemId())).contains("rows cannot be listed", "400");
    }

    @Test
    @DisplayName("Field case 13: it waits out a 529 while it reads blocks")
    void shouldWaitWhileNotionIsOverloaded() {
        String id = create("plum");
        notion.intercept(
                call -> call.path().endsWith("/children"),
                1,
                call -> Optional.of(FakeNotion.error(529, "service_overload")));

        assertThat(start().texts().get(id)).contains("plum");
        assertThat(blockReads()).isEqualTo(2);
    }

    @Test
    void shouldFindAndKeepWhatSearchOmits() {
        Thing top = notion.page(null, "Top", "Top");
        Thing child = notion.page(top, "Child", "Hidden child");
        Thing source = notion.dataSource(child, "Hidden table");
        Thing row = notion.page(source, "Row", "Hidden row");
        Stream.of(child, source, row).forEach(thing -> thing.searchable = false);
        notion.age();
        assertThat(start().texts()).containsOnlyKeys(top.itemId(), child.itemId(), source.itemId(), row.itemId());
        assertThat(rig.texts().get(top.itemId())).doesNotContain("Hidden");

        Thing later = notion.page(source, "Row", "Later row");
        later.searchable = false;
        edit(child.itemId(), "medlar");

        assertThat(start().texts()).hasSize(5).containsKey(later.itemId());
        assertThat(rig.texts().get(child.itemId())).contains("medlar");
    }

    @Test
    void shouldReadOnPastTheCapOfAQueryAndSayWhenItCannot() {
        notion.resultCap = 4;
        Thing source = notion.dataSource(null, "Big");
        List<Thing> rows = IntStream.range(0, 11)
                .mapToObj(number -> notion.add(source, "page", "Row " + number))
                .toList();
        for (int number = 0; number < rows.size(); number++) {
            rows.get(number).searchable = false;
            rows.get(number).created = Instant.parse("2026-01-01T00:00:00Z").plusSeconds(number / 3 * 60L);
        }
        assertThat(start().texts()).hasSize(12);
        assertThat(rig.failures()).isEmpty();

        rows.subList(0, 6).forEach(row -> row.created = rows.get(0).created);

        assertThat(start().texts()).hasSize(12);
        assertThat(rig.failures().get("access/" + source.itemId())).contains("some may be missing");
    }

    @Test
    void shouldReadUnchangedPagesAgainOnlyWhenAskedOrInTheirTurn() {
        Thing row = notion.page(notion.dataSource(null, "Vendors"), "Acme", "First");
        row.properties.put("Contract", property("files", "msa.pdf"));
        notion.age();
        start();
        start().sync(false);
        assertThat(blockReads()).isEqualTo(1);

        row.children.get(0).value = words("Second");
        assertThat(rig.sync(true).texts().get(row.itemId())).contains("Second");
        start();
        assertThat(blockReads()).isEqualTo(2);

        start(Map.of("reread-interval", "1s", "list-interval", "100ms"));
        row.children.get(0).value = words("Third");
        until(() -> rig.texts().get(row.itemId()).contains("Third"));
    }

    @Test
    void shouldPassOnEditsInTheMiddleOfAListing() {
        List<String> ids = createMany();
        notion.age();
        CompletableFuture<Void> indexed = new CompletableFuture<>();
        AtomicInteger laterPages = new AtomicInteger();
        AtomicReference<String> added = new AtomicReference<>("");
        notion.intercept(this::isLaterPage, 2, call -> {
            if (laterPages.incrementAndGet() == 1) {
                added.set(create("latecomer"));
                Instant pollIsDue = Instant.now().plusMillis(100);
                until(() -> Instant.now().isAfter(pollIsDue));
            } else {
                indexed.join();
            }
            return Optional.empty();
        });
        rig.start(definition(Map.of("poll-interval", "100ms")));

        until(() -> rig.texts().containsKey(added.get()));

        assertThat(rig.texts()).doesNotContainKey(ids.get(ids.size() - 1));
        indexed.complete(null);
    }

    @Test
    void shouldDeleteWhatLayUnderATrashedPageOrDatabaseAndBringItBack() {
        String stays = create("stays");
        Thing parent = notion.page(null, "Parent", "Parent");
        Thing child = notion.page(parent, "Child", "Child");
        Thing source = notion.dataSource(null, "Table");
        notion.page(source, "Row", "Row");
        start();

        source.parent.trashed = true;
        deliver("database.deleted", source.parent);
        assertThat(rig.texts()).containsOnlyKeys(stays, parent.itemId(), child.itemId());
        parent.trashed = true;
        deliver("page.deleted", parent);
        assertThat(rig.texts()).containsOnlyKeys(stays);

        parent.trashed = false;
        source.parent.trashed = false;
        notion.age();
        deliver("page.undeleted", parent);
        deliver("database.undeleted", source.parent);
        assertThat(rig.texts()).hasSize(5);
    }

    @Test
    void shouldNotLetALaggingSearchBringBackADeletedPageOrAnOldTitle() {
        Thing deleted = notion.page(null, "Deleted", "Deleted");
        Thing renamed = notion.page(null, "Old", "Text");
        start();
        notion.freezeSearch();

        deleted.unshared = true;
        renamed.title = "New";
        renamed.archived = true;
        deliver("page.deleted", deleted);

        assertThat(rig.sync(true).texts()).containsOnlyKeys(renamed.itemId());
        assertThat(rig.get(renamed.itemId()).document().getInfo())
                .matches(info -> info.getTitle().equals("New") && info.getArchived());
    }

    @Test
    void shouldIndexWithoutTheRightToSeePeopleAndSayWhatCheckFinds() {
        assertThat(SourceChecks.run(definition(Map.of())))
                .filteredOn(check -> !check.ok())
                .extracting(Check::what)
                .containsExactly("Shared pages");
        String id = create("sloe");
        notion.showsPeople = false;

        assertThat(start().get(id).document().getInfo().getAuthors()).isEmpty();
        assertThat(SourceChecks.run(definition(Map.of())))
                .allMatch(Check::ok)
                .anyMatch(check -> check.detail().contains("read user information"));
    }

    @Test
    void shouldLeaveTheFirstVerificationTokenForTheAdminAndTrustItOnlyOnceConfigured() throws IOException {
        Path file = folder.resolve("sources/default/test/verification-token");
        SourceDefinition unset = definition(Map.of("webhook-secret", ""));
        Webhook waiting = unset.source().webhook().orElseThrow();
        FakeService.Delivery signed = webhookFor(create("yuzu"));

        assertThat(handshake(definition(Map.of()).source().webhook().orElseThrow(), FakeService.WEBHOOK_SECRET))
                .isEmpty();
        assertThat(handshake(waiting, "two words, and an \\u001b[0m")).isEmpty();
        assertThat(handshake(waiting, "\"")).isEmpty();
        assertThat(file).doesNotExist();

        assertThat(handshake(waiting, FakeService.WEBHOOK_SECRET)).isPresent();
        handshake(waiting, "secret_of_a_later_request");

        assertThat(file).hasContent(FakeService.WEBHOOK_SECRET);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(waiting.isAuthentic(signed::header, signed.bytes())).isFalse();
        assertThat(SourceChecks.run(unset).toString())
                .contains(file.toString())
                .doesNotContain(FakeService.WEBHOOK_SECRET);
    }

    private static Optional<String> handshake(Webhook webhook, String token) {
        return webhook.handshake(
                name -> Optional.empty(), ("{\"verification_token\": \"" + token + "\"}").getBytes(UTF_8));
    }

    private void deliver(String type, Thing entity) {
        FakeService.Delivery event = FakeNotion.event(type, entity);
        definition(Map.of())
                .source()
                .webhook()
                .orElseThrow()
                .read(event::header, event.bytes())
                .itemIds()
                .forEach(rig::hint);
        rig.settle();
    }

    private long blockReads() {
        return notion.calls().stream()
                .filter(call -> call.path().endsWith("/children"))
                .count();
    }

    @Test
    void shouldDeleteWhatIsGoneWhileOneDatabaseAnswers503() {
        String row = notion.page(notion.dataSource(null, "Table"), "Row", "Row").itemId();
        String gone = create("gone");
        start();
        notion.intercept(
                call -> call.path().endsWith("/query"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeNotion.error(503, "service_unavailable")));
        delete(gone);

        assertThat(rig.sync(true).texts()).containsKey(row).doesNotContainKey(gone);
        assertThat(rig.failures().values()).singleElement().asString().contains("503");
    }
}
