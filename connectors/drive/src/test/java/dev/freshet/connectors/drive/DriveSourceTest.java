package dev.freshet.connectors.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.feed.FakeStore;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.connectors.feed.FeedSourceContract;
import dev.freshet.extraction.Samples;
import dev.freshet.schemas.avro.DocumentInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DriveSourceTest extends FeedSourceContract {
    private final FakeDrive drive;

    DriveSourceTest() {
        super(new FakeDrive());
        drive = (FakeDrive) service();
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.path().endsWith("/files") && call.parameter("pageToken").isPresent();
    }

    @Override
    protected boolean isPermissionsCall(FakeService.Call call) {
        return isSharingCall(call) || call.path().startsWith("/admin/");
    }

    @Override
    protected boolean isDownload(FakeService.Call call) {
        return call.parameter("alt").isPresent();
    }

    @Override
    protected void withhold(Node file) {
        super.withhold(file);
        file.kind = FakeDrive.SPREADSHEET;
    }

    @Test
    void shouldReadEveryTabOfADoc() throws IOException {
        String id;
        try (InputStream tabs = getClass().getResourceAsStream("/drive/tabs.json")) {
            id = drive.add(payments, "Refund policy", FakeDrive.DOCUMENT, tabs.readAllBytes()).id;
        }

        assertThat(start().texts().get(id)).isEqualTo("""
                # Policy

                ## Refunds

                Ask Grace by 1 March, see Rates
                \\# not a heading

                1. Check
                   - the order
                2. Pay

                | Plan | Days |
                | --- | --- |
                | Pro | 30 |

                A flow chart

                Except gifts.

                ## Europe

                Fourteen days.

                # History

                Since 2019.
                """);
        DocumentInfo info = rig.get(id).document().getInfo();
        assertThat(info.getTitle()).isEqualTo("Refund policy");
        assertThat(info.getUrl()).isEqualTo("https://drive.example.com/" + id);
        assertThat(info.getAuthors()).containsExactly("Ada");
        assertThat(info.getUpdatedAt()).isEqualTo("2026-02-03T04:05:06Z");
    }

    @Test
    void shouldReadEverySheetAndSlideAndSkipWhatHasNoText() throws IOException {
        Node sheet = drive.add(payments, "Prices", FakeDrive.SPREADSHEET, Samples.file("prices.xlsx"));
        Node deck = drive.add(payments, "Plans v1.2", FakeDrive.PRESENTATION, Samples.file("deck.pptx"));
        Node shortcut = drive.add(payments, "Prices", "application/vnd.google-apps.shortcut", new byte[0]);
        Node photo = drive.add(payments, "team.jpg", "", new byte[1]);

        assertThat(start().texts().get(sheet.id)).contains("# Prices", "$1,234.50", "# Offices", "Köln");
        assertThat(rig.texts().get(deck.id)).contains("# Roadmap", "Mention the budget", "# Prices");
        assertThat(rig.skipped()).containsOnlyKeys(shortcut.id, photo.id);
    }

    @Test
    void shouldMirrorEachKindOfShareInMyDriveFromTheListingAlone() {
        Node mine = drive.root(FakeStore.PERSONAL);
        String forDomain = drive.addFile(mine, "staff");
        String forAnyone = drive.addFile(mine, "world");
        String unseen = drive.addFile(mine, "limited");
        drive.restrict(drive.node(forDomain), Share.with(Audience.DOMAIN, "Example.com"));
        drive.restrict(drive.node(forAnyone), Share.with(Audience.ANYONE, ""));
        drive.restrict(drive.node(unseen), Share.with(Audience.PERSON, DriveJson.ONLOOKER));

        assertThat(start().readableBy(DriveJson.ONLOOKER)).containsExactlyInAnyOrder(forDomain, forAnyone);
        assertThat(rig.readableBy("eve@sub.example.com")).containsExactly(forAnyone);
        assertThat(drive.calls()).noneMatch(this::isPermissionsCall);
    }

    @Test
    void shouldAskForTheReadersOfAFolderOnceForAllItsFiles() {
        createMany();
        start();

        assertThat(drive.calls()).filteredOn(call -> isSharingCall(call)).hasSize(1);
    }

    @Test
    void shouldShutOutGuestsWhileADriveIsForMembersOnly() {
        String id = create("tamarind");
        drive.change(drive.node(id), file -> file.shares.add(Share.with(Audience.PERSON, BOB)));
        assertThat(start().readableBy(BOB)).containsExactly(id);

        drive.change(payments, root -> drive.membersOnly.add(root.id));

        assertThat(rig.sync(false).readableBy(BOB)).isEmpty();
        assertThat(rig.readableBy(ADA)).containsExactly(id);
    }

    @Test
    void shouldActAsTheUserAndAskAboutGroupsAsTheAdministrator() {
        String id = create("jujube");
        drive.join(FakeStore.PAYMENTS, FakeDrive.ORGANISATION);
        drive.join(FakeStore.PAYMENTS, "suspended@example.com");
        start(Map.of("user", ADA, "admin", "admin@example.com"));

        assertThat(drive.subjects)
                .containsEntry("drive.readonly", ADA)
                .containsEntry("admin.directory.group.readonly", "admin@example.com");
        assertThat(rig.readableBy(CAROL)).containsExactly(id);
        assertThat(List.of("dan@example.com", "suspended@example.com"))
                .allMatch(person -> rig.readableBy(person).isEmpty());
    }

    @Test
    void shouldLetNobodyInThroughAGroupWhileItsScopeIsNotDelegated() {
        String id = create("salak");
        drive.refusedScopes.add("admin.directory.group.readonly");

        assertThat(start().texts()).containsOnlyKeys(id);
        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(rig.failures().toString()).contains("admin.directory.group.readonly", "invalid_grant");
        assertThat(failedChecks(Map.of())).contains("name an administrator");
    }

    @Test
    void shouldReadOnlyTheChosenDrivesAndListOneThatIsMissing() {
        String id = create("wanted");
        drive.addFile(drive.root(FakeStore.OPERATIONS), "other");
        drive.addFile(drive.root(FakeStore.PERSONAL), "mine");
        assertThat(start().texts()).hasSize(3);

        start(Map.of("my-drive", false, "shared-drives", List.of(FakeStore.PAYMENTS, "typo")));

        assertThat(rig.texts()).containsOnlyKeys(id);
        assertThat(rig.failures()).containsOnlyKeys("access/places/typo");
        assertThat(drive.subscriptions()).hasSize(1);
    }

    @Test
    void shouldFindTheFilesOfAFolderThatComesFromOutside() {
        Node outside = drive.addFolder(drive.root(FakeStore.OPERATIONS));
        String id = drive.addFile(drive.addFolder(outside), "newcomer");
        start(Map.of("shared-drives", List.of(FakeStore.PAYMENTS)));

        drive.change(outside, moved -> moved.parent = payments);

        assertThat(rig.sync(false).readableBy(ADA)).containsExactly(id);
    }

    @Test
    void shouldNotTakeASpentQuotaForLostAccess() {
        String id = create("ackee");
        start();
        drive.intercept(
                call -> call.path().contains("/changes"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeDrive.error(403, "dailyLimitExceeded")));

        assertThat(rig.sync(false).status().getLastError()).contains("dailyLimitExceeded");
        assertThat(rig.readableBy(ADA)).containsExactly(id);
    }

    @Test
    void shouldSayWhatToFix() throws IOException {
        Path notAKey = Files.writeString(folder.resolve("other.json"), "{\"type\": \"hunter2\"}");
        drive.intercept(
                call -> call.path().contains("/documents/"),
                1,
                call -> Optional.of(FakeDrive.error(403, "SERVICE_DISABLED")));

        assertThat(failedChecks(Map.of())).contains("Docs API", "SERVICE_DISABLED");
        assertThat(failedChecks(Map.of("key-file", notAKey.toString())))
                .contains("not a service account's JSON key")
                .doesNotContain("hunter2");
        assertRefused(Map.of("shared-drives", List.of("https://drive.example.com/x")), "must list ids");
        assertRefused(Map.of("shared-drives", List.of(), "my-drive", false), "nothing to read");
        assertRefused(Map.of("user", "ada"), "e-mail address");
        assertRefused(Map.of("webhook-secret", ""), "'webhook-secret' is required");
        assertRefused(Map.of("webhook-url", "http://freshet.example.com"), "https");
    }
}
