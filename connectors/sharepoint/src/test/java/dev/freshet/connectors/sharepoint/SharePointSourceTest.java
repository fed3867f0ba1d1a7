package dev.freshet.connectors.sharepoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.feed.FakeStore;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.connectors.feed.FeedSourceContract;
import dev.freshet.schemas.avro.DocumentInfo;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharePointSourceTest extends FeedSourceContract {
    private final FakeTenant tenant;

    SharePointSourceTest() {
        super(new FakeTenant());
        tenant = (FakeTenant) service();
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.path().endsWith("/delta")
                && call.parameter("token").isEmpty()
                && call.parameter("$skiptoken").isPresent();
    }

    @Override
    protected boolean isPermissionsCall(FakeService.Call call) {
        return isSharingCall(call) || call.match(".*/(_api|groups)/.*").isPresent();
    }

    @Override
    protected boolean isDownload(FakeService.Call call) {
        return call.path().endsWith("/content");
    }

    private String addPage(String html) {
        return tenant.idOf(tenant.add(payments, "Welcome", FakeTenant.PAGE, html.getBytes(UTF_8)));
    }

    private String sharedWith(Share... shares) {
        String id = create("shared");
        tenant.restrict(tenant.node(id), shares);
        return id;
    }

    @Test
    void shouldDescribeAFileAndFollowTheNameOfAFolderAbove() {
        Node reports = tenant.addFolder(payments);
        String id = tenant.addFile(reports, "figures");
        start();

        tenant.change(reports, renamed -> renamed.name = "Old reports");

        DocumentInfo info = rig.sync(false).get(id).document().getInfo();
        assertThat(info.getUrl()).endsWith("/sites/payments/Documents/Old%20reports/notes.txt");
        assertThat(info.getTitle()).isEqualTo("notes.txt");
        assertThat(info.getAuthors()).containsExactly("Ada");
        assertThat(info.getMetadata()).isEqualTo(Map.of("site", List.of("payments"), "library", List.of("Documents")));
    }

    @Test
    void shouldFollowPagesInPolls() {
        String edited = addPage("<h2>Hours</h2><ul><li>From nine</li></ul>");
        String removed = addPage("<p>Old</p>");
        assertThat(start().texts().get(edited)).isEqualTo("# Welcome\n\n## Hours\n\n- From nine\n\nUseful links\n");

        edit(edited, "ten");
        delete(removed);
        String added = addPage("<p>New</p>");

        assertThat(rig.sync(false).readableBy(ADA)).containsExactlyInAnyOrder(edited, added);
        assertThat(rig.texts().get(edited)).contains("ten");
        assertThat(rig.readableBy(BOB)).isEmpty();
    }

    @Test
    void shouldAdmitThePeopleOfAFilesLinkAndNobodyForLimitedAccess() {
        String page = addPage("<p>Board</p>");
        String file = create("board");
        Stream.of(page, file)
                .forEach(id -> tenant.restrict(
                        tenant.node(id),
                        Share.with(Audience.PERSON, BOB),
                        Share.with(Audience.PERSON, TenantJson.PASSER_BY),
                        Share.link(Audience.PERSON, ADA)));

        assertThat(start().readableBy(BOB)).containsExactlyInAnyOrder(page, file);
        assertThat(rig.readableBy(TenantJson.PASSER_BY)).isEmpty();
        assertThat(rig.readableBy(ADA)).containsExactly(file);
    }

    @Test
    void shouldNeverIndexADraft() {
        String unpublished = addPage("<p>Plans</p>");
        String page = addPage("<p>Agreed</p>");
        String file = create("Agreed");
        tenant.drafts.put(tenant.node(unpublished).id, "0.3");
        start();

        for (String id : List.of(page, file)) {
            tenant.drafts.put(tenant.node(id).id, "1.1");
            edit(id, "proposed");
        }

        assertThat(rig.sync(false).texts()).containsOnlyKeys(page, file);
        assertThat(rig.texts().values()).allMatch(text -> text.contains("Agreed"));
        assertThat(rig.failures()).containsOnlyKeys(page, file);
        assertThat(rig.skipped()).containsOnlyKeys(unpublished);
    }

    @Test
    void shouldTellOwnersFromMembersAndStaffFromGuests() {
        tenant.join(FakeStore.OPERATIONS + TenantJson.OWNERS, ADA);
        String forOwners = sharedWith(
                Share.with(Audience.GROUP, FakeStore.OPERATIONS + TenantJson.OWNERS),
                Share.with(Audience.GROUP, "deleted"));
        String forStaff = sharedWith(Share.with(Audience.DOMAIN, "example.com"));
        String forAll = sharedWith(Share.with(Audience.ANYONE, ""));

        assertThat(start().readableBy(ADA)).containsExactly(forOwners);
        assertThat(rig.readableBy(BOB)).isEmpty();
        assertThat(rig.readableBy(CAROL)).containsExactlyInAnyOrder(forStaff, forAll);
        assertThat(rig.readableBy("guest@example.org")).containsExactly(forAll);
        assertThat(rig.readableBy("disabled@example.com")).isEmpty();
        assertThat(rig.failures()).isEmpty();
    }

    @Test
    void shouldLetNobodyInThroughSiteGroupsWithOnlyASecret() {
        create("members");
        String page = addPage("<p>News</p>");
        String direct = tenant.addFile(tenant.root(FakeStore.OPERATIONS), "operations");
        Map<String, String> secret = Map.of("certificate-file", "", "client-secret", FakeTenant.CLIENT_SECRET);

        assertThat(start(secret).readableBy(BOB)).containsExactly(direct);
        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(rig.failures()).hasSize(2).containsKey(page);
        assertThat(rig.failures().values()).allMatch(cause -> cause.contains("certificate-file"));
        assertThat(failedChecks(secret)).contains("certificate-file");
    }

    @Test
    void shouldReadOnlyTheChosenSitesAndOneDrives() {
        String file = create("wanted");
        addPage("<p>News</p>");
        tenant.addFile(tenant.root(FakeStore.OPERATIONS), "other");
        String own = tenant.addFile(tenant.root(FakeStore.PERSONAL), "own");
        assertThat(start(Map.of("onedrives", List.of())).texts()).hasSize(3).doesNotContainKey(own);

        start(Map.of("sites", List.of("/sites/payments/", "/sites/typo"), "pages", false, "onedrives", List.of("all")));

        assertThat(rig.texts()).containsOnlyKeys(file, own);
        assertThat(rig.failures().values()).singleElement().asString().contains("/sites/typo", "itemNotFound");
    }

    @Test
    void shouldDeleteNothingOfASiteThatFailsToAnswer() {
        String id = create("kept");
        start();
        tenant.intercept(
                call -> call.path().endsWith(",payments,web/drives"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeTenant.error(400, "generalException")));

        assertThat(rig.sync(true).readableBy(ADA)).containsExactly(id);
        assertThat(rig.failures().values()).singleElement().asString().contains("generalException");
        assertThat(start().sync(false).readableBy(ADA)).containsExactly(id);
    }

    @Test
    void shouldReplaceItsOwnSubscriptionsOnceItHasLostTheirIds() throws IOException {
        start().stop();
        Set<String> forgotten = tenant.subscriptions().keySet();
        Files.writeString(folder.resolve("sources/default/test/subscriptions.json"), "{");

        assertThat(start().failures()).isEmpty();
        assertThat(tenant.subscriptions().keySet()).hasSameSizeAs(forgotten).doesNotContainAnyElementsOf(forgotten);
    }

    @Test
    void shouldEchoAValidationTokenAndCheckEveryNotificationOfABatch() {
        start();
        Webhook webhook = definition(Map.of()).source().webhook().orElseThrow();
        byte[] mixed = webhookFor("")
                .body()
                .replace("}]", "},{\"clientState\":\"guessed\"}]")
                .getBytes(UTF_8);

        assertThat(handshake(webhook, Map.of("validationToken", "Validation: Testing 1")))
                .contains("Validation: Testing 1");
        assertThat(handshake(webhook, Map.of("validationToken", "<b>"))).isEmpty();
        assertThat(handshake(webhook, Map.of())).isEmpty();
        assertThat(List.of(mixed, "{\"value\":[]}".getBytes(UTF_8), "{".getBytes(UTF_8)))
                .noneMatch(body -> webhook.isAuthentic(name -> Optional.empty(), body));
    }

    private static Optional<String> handshake(Webhook webhook, Map<String, String> parameters) {
        return webhook.handshake(name -> Optional.ofNullable(parameters.get(name)), new byte[0]);
    }

    @Test
    void shouldTrustOnlyHostsOfTheSameCloud() {
        Map<String, Object> all = settings();
        all.put("url", "https://acme.sharepoint.com/");
        SharePointSettings settings = SharePointSettings.read(Section.of(all, Map.of()));

        assertThat(settings.isSharePoint(URI.create("https://acme-my.sharepoint.com/personal/ada")))
                .isTrue();
        assertThat(List.of(
                        "http://acme.sharepoint.com",
                        "https://acme.sharepoint.us",
                        "https://acme.sharepoint.com.example.com"))
                .noneMatch(url -> settings.isSharePoint(URI.create(url)));
    }

    @Test
    void shouldSayWhatToFix() throws IOException {
        Path notAKey = Files.writeString(folder.resolve("other.pem"), "hunter2");

        assertThat(failedChecks(Map.of("certificate-file", notAKey.toString())))
                .contains("BEGIN PRIVATE KEY")
                .doesNotContain("hunter2");
        assertThat(failedChecks(Map.of("certificate-file", "", "client-secret", "hunter2")))
                .contains("AADSTS700027")
                .doesNotContain("hunter2", FakeService.TOKEN);
        assertRefused(Map.of("client-secret", "both"), "not both");
        assertRefused(Map.of("url", "https://acme.sharepoint.com/sites/eng"), "no path");
        assertRefused(Map.of("sites", List.of("eng")), "must list paths");
        assertRefused(Map.of("onedrives", List.of("ada")), "user principal names");
        assertRefused(Map.of("tenant", "a/b"), "directory's id");
    }

    @Test
    void shouldNeverReadThePreservationHoldLibraryWhateverItIsCalled() {
        create("deleted long ago");
        Object library = FakeService.object(
                "id",
                FakeStore.PAYMENTS,
                "name",
                "Dokumentarchiv",
                "webUrl",
                tenant.url() + "/sites/payments/PreservationHoldLibrary");
        tenant.intercept(
                call -> call.path().endsWith(",payments,web/drives"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.ok(Map.of("value", List.of(library)))));

        assertThat(start().texts()).isEmpty();
    }

    @Test
    void shouldSeeAFolderLoseItsLastShareThoughDeltaDoesNotFlagIt() {
        Node folder = tenant.addFolder(payments);
        folder.shares.add(Share.with(Audience.PERSON, BOB));
        String id = tenant.addFile(folder, "plans");
        assertThat(start().readableBy(BOB)).containsExactly(id);

        folder.shares.clear();

        String other = tenant.addFile(folder, "more");
        assertThat(rig.sync(false).readableBy(ADA)).contains(other);
        assertThat(rig.readableBy(BOB)).isEmpty();
    }
}
