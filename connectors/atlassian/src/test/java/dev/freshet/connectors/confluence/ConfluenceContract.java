package dev.freshet.connectors.confluence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.HttpSourceContract;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.DocumentInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** What holds for both editions of Confluence. */
abstract class ConfluenceContract extends HttpSourceContract {
    static final String CAROL = "carol@example.com";

    final FakeConfluence wiki;

    ConfluenceContract(boolean cloud) {
        wiki = new FakeConfluence(cloud);
    }

    @Override
    protected FakeService service() {
        return wiki;
    }

    @Override
    protected Map<String, Object> settings() {
        return wiki.settings();
    }

    @Override
    protected String create(String word) {
        return wiki.addPage("Runbook", "About " + word);
    }

    @Override
    protected void edit(String id, String word) {
        wiki.edit(id, "About " + word);
    }

    @Override
    protected void delete(String id) {
        wiki.delete(id);
    }

    @Override
    protected void move(String id) {
        wiki.change(id, page -> page.space = "OPS");
    }

    @Override
    protected void giveToBob(String id) {
        wiki.addReader(BOB);
        wiki.restrict(id, List.of("bob"), List.of());
    }

    @Override
    protected void expelAda() {
        wiki.removeReader(ADA);
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.path().endsWith("/content/search")
                && call.parameter("cursor").or(() -> call.parameter("start")).isPresent();
    }

    @Override
    protected boolean isPermissionsCall(FakeService.Call call) {
        return call.match(".*(permissions|role|member|restriction).*").isPresent();
    }

    @Override
    protected FakeService.Delivery webhookFor(String id) {
        return wiki.webhookFor(id);
    }

    final String child(String parent, String word) {
        return wiki.add("page", word, "<p>" + word + "</p>", parent);
    }

    @Test
    void shouldDescribePagesAndBlogPostsAlikeWhetherListedOrFetched() {
        String page = child(child(create("top"), "Payments"), "Refunds");
        String post = wiki.add(
                "blogpost",
                "News",
                "<p><ac:link><ri:user ri:%s='grace'/></ac:link> joined</p>"
                        .formatted(wiki.cloud ? "account-id" : "userkey"),
                null);
        String file = wiki.add("attachment", "first notes.txt", "apricot", page);
        wiki.add("comment", "", "<p>agreed</p>", page);
        List<String> writes = start().writes();

        DocumentInfo info = rig.get(page).document().getInfo();
        assertThat(info.getTitle()).isEqualTo("Refunds");
        assertThat(info.getAuthors()).containsExactly("ADA");
        assertThat(info.getMetadata())
                .isEqualTo(Map.of(
                        "space",
                        List.of("PAY"),
                        "ancestors",
                        List.of("Runbook", "Payments"),
                        "labels",
                        List.of("runbook")));
        assertThat(Stream.of(page, post, file)
                        .map(id -> rig.get(id).document().getInfo().getType()))
                .containsExactly("page", "blog-post", "attachment");
        assertThat(rig.texts().get(post)).contains("@GRACE joined");

        List.of(page, post, file).forEach(rig::hint);
        assertThat(rig.settle().writes()).isEqualTo(writes);
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldFollowCommentsAndFilesThoughTheirPageIsUnchanged() {
        String page = create("plan");
        start();
        List<String> comments = IntStream.range(0, 5)
                .mapToObj(number -> wiki.add("comment", "marked" + number, "<p>remark" + number + "</p>", page))
                .toList();
        String file = wiki.add("attachment", "notes.txt", "apricot", page);

        assertThat(rig.sync(false).texts().get(page))
                .contains("## Comment by ADA on 2026-01-02", "> marked0", "remark0", "remark4");
        assertThat(rig.texts().get(file)).contains("apricot");

        wiki.delete(comments.get(0));
        wiki.delete(file);
        assertThat(rig.sync(true).texts()).containsOnlyKeys(page);
        assertThat(rig.texts().get(page)).doesNotContain("remark0");
    }

    @Test
    void shouldAskNothingAboutSinglePagesThatHaveNotChanged() {
        String top = create("top");
        wiki.restrict(top, List.of("ada"), List.of());
        IntStream.range(0, 5).forEach(number -> child(top, "child" + number));
        start();
        int before = wiki.calls().size();
        rig.sync(true).sync(false);

        assertThat(wiki.calls().stream().skip(before))
                .isNotEmpty()
                .noneMatch(call -> call.match(".*/(content|pages)/\\d+.*").isPresent());
    }

    @Test
    @DisplayName("Field case 10: an anonymous 404 for one page is not a deletion")
    void shouldNotBelieveAnAnonymousNotFound() {
        String id = create("kept");
        start();
        wiki.setTokenExpired(true);
        rig.hint(id);
        SyncRig.until(() -> rig.status().getLastError() != null || !rig.texts().containsKey(id));

        assertThat(rig.sync(true).readableBy(ADA)).contains(id);
    }

    @Test
    @DisplayName("Field case 11: with the account at UTC−8, the next poll sees an edit")
    void shouldSeeAnEditWhateverTheAccountsTimeZone() {
        String id = create("before");
        start();
        edit(id, "after");

        assertThat(rig.sync(false).texts().get(id)).contains("after");
        assertThat(wiki.calls())
                .anyMatch(call -> call.parameter("cql").orElse("").contains("lastmodified >="));
    }

    @Test
    @DisplayName("Field case 12: the second of three files cannot be downloaded, and the rest is indexed")
    void shouldListOneFailedAttachmentAndIndexTheRest() {
        String page = create("files");
        String first = wiki.add("attachment", "first.txt", "apricot", page);
        String second = wiki.add("attachment", "second.txt", null, page);
        String third = wiki.add("attachment", "third.md", "cherry", page);

        assertThat(start().readableBy(ADA)).containsExactlyInAnyOrder(page, first, third);
        assertThat(rig.failures()).containsOnlyKeys(second);
        assertThat(rig.failures().get(second)).contains("404");
    }

    @Test
    @DisplayName("Field case 15: only a restricted parent's reader finds its child, whatever the child allows")
    void shouldDemandEveryAncestorsRestriction() {
        wiki.addReader(CAROL);
        String parent = create("parent");
        String open = child(parent, "open");
        String shared = child(open, "shared");
        String file = wiki.add("attachment", "notes.txt", "apricot", shared);
        wiki.restrict(parent, List.of("ada", "bob"), List.of());
        wiki.restrict(shared, List.of("ada", "carol"), List.of());

        assertThat(start().readableBy(ADA)).containsExactlyInAnyOrder(parent, open, shared, file);
        assertThat(rig.readableBy(CAROL)).isEmpty();
        assertThat(rig.readableBy(BOB))
                .as("named, but not a viewer of the space")
                .isEmpty();
    }

    @Test
    @DisplayName("Field case 16: every member of the space finds a page with empty restriction lists")
    void shouldTakeEmptyListsForNoRestriction() {
        wiki.addReader(CAROL);
        String page = create("open");
        start();

        assertThat(List.of(ADA, CAROL))
                .allSatisfy(person -> assertThat(rig.readableBy(person)).containsExactly(page));
        assertThat(rig.readableBy(BOB)).isEmpty();
    }

    @Test
    void shouldReadALongRestrictionToItsEndAndDenyIfThatIsRefused() {
        String page = create("long");
        wiki.restrict(page, List.of("aa", "ab", "ac", "ada"), List.of());
        assertThat(start().readableBy(ADA)).containsExactly(page);

        wiki.intercept(
                call -> call.path().contains("/restriction/"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(403, Map.of())));
        assertThat(rig.sync(true).readableBy("aa@example.com")).isEmpty();
        assertThat(rig.failures().values()).singleElement().asString().contains("restriction is unknown", "403");
    }

    @Test
    void shouldRestrictAWholeSubtreeWhenOnlyItsTopIsHeardToHaveMoved() {
        wiki.addReader(CAROL);
        wiki.join("board", CAROL);
        String vault = create("vault");
        wiki.restrict(vault, List.of(), List.of("board"));
        String top = create("top");
        String leaf = child(child(top, "middle"), "leaf");
        assertThat(start().readableBy(ADA)).contains(leaf);

        wiki.move(top, vault);
        rig.hint(top);
        SyncRig.until(() -> rig.readableBy(ADA).isEmpty());
        assertThat(rig.settle().readableBy(CAROL)).contains(top, leaf);
    }

    @Test
    void shouldOpenASpaceForAllOnlyToThoseWithALicence() {
        String page = create("public");
        wiki.openToAll();

        assertThat(start().readableBy(BOB)).containsExactly(page);
        assertThat(rig.readableBy(CAROL)).isEmpty();
    }

    @Test
    void shouldReadOnlyTheConfiguredSpacesAndNameOneThatIsMissing() {
        String kept = create("kept");
        move(create("elsewhere"));
        start();

        assertThat(start(Map.of("spaces", List.of("PAY", "NOPE"))).texts()).containsOnlyKeys(kept);
        assertThat(rig.failures()).containsOnlyKeys("access/spaces/NOPE");
    }
}
