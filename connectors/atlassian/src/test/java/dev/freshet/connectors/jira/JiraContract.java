package dev.freshet.connectors.jira;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.atlassian.FakeSite;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.HttpSourceContract;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** What holds for both editions of Jira. */
abstract class JiraContract extends HttpSourceContract {
    static final String CAROL = "carol@example.com";

    final FakeJira jira;

    JiraContract(boolean cloud) {
        jira = new FakeJira(cloud);
    }

    @Override
    protected FakeService service() {
        return jira;
    }

    @Override
    protected Map<String, Object> settings() {
        return jira.settings();
    }

    @Override
    protected String create(String word) {
        return jira.addIssue("Refunds fail", "About " + word);
    }

    @Override
    protected void edit(String id, String word) {
        jira.edit(id, "About " + word);
    }

    @Override
    protected void delete(String id) {
        jira.delete(id);
    }

    @Override
    protected void move(String id) {
        jira.move(id);
    }

    @Override
    protected void giveToBob(String id) {
        jira.letBrowse(List.of(jira.holder("user", "bob")));
    }

    @Override
    protected void expelAda() {
        jira.removeReader(ADA);
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.parameter("jql").isPresent()
                && !call.parameter("nextPageToken")
                        .or(() -> call.parameter("startAt"))
                        .orElse("0")
                        .equals("0");
    }

    @Override
    protected boolean isPermissionsCall(FakeService.Call call) {
        return call.match(".*(permissionscheme|role|member|/user).*").isPresent();
    }

    @Override
    protected FakeService.Delivery webhookFor(String id) {
        return jira.webhookFor(id);
    }

    @Test
    void shouldDescribeAnIssueWithAllItsCommentsAndLinks() {
        String id = create("refunds");
        IntStream.range(0, 7).forEach(number -> jira.comment(id, "ada", jira.richText("remark" + number)));
        jira.set(
                id,
                "issuelinks",
                List.of(Map.of(
                        "type",
                        Map.of("outward", "blocks"),
                        "outwardIssue",
                        Map.of("key", "OPS-7", "fields", Map.of("summary", "Layoffs")))));

        assertThat(start().texts().get(id))
                .contains("Status: In Progress", "- blocks OPS-7", "## Comment by ADA on 2", "remark0", "remark6")
                .doesNotContain("Layoffs");
        DocumentInfo info = rig.get(id).document().getInfo();
        assertThat(info.getTitle()).isEqualTo("PAY-1: Refunds fail");
        assertThat(info.getType()).isEqualTo("ticket");
        assertThat(info.getUrl()).endsWith("/browse/PAY-1");
        assertThat(info.getUpdatedAt()).isBetween(Instant.now().minusSeconds(600), Instant.now());
        assertThat(info.getMetadata())
                .isEqualTo(Map.of(
                        "project",
                        List.of("PAY"),
                        "key",
                        List.of("PAY-1"),
                        "status",
                        List.of("In Progress"),
                        "issue-type",
                        List.of("Bug"),
                        "labels",
                        List.of("billing")));
    }

    @Test
    @DisplayName("Field case 10: an anonymous 404 for one issue is not a deletion, even with no header to tell")
    void shouldNotBelieveAnAnonymousNotFound() {
        String id = create("refunds");
        start();
        jira.concealFailedLogins();
        jira.setTokenExpired(true);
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
        assertThat(jira.calls())
                .anyMatch(call -> call.parameter("jql").orElse("").contains("updated >="));
    }

    @Test
    @DisplayName("Field case 12: the second of three files cannot be downloaded, and the rest is indexed")
    void shouldListOneFailedAttachmentAndIndexTheRest() {
        String id = create("files");
        String first = jira.attach(id, "ada", "first notes.txt", "apricot");
        String second = jira.attach(id, "ada", "second.txt", null);
        String third = jira.attach(id, "ada", "third.md", "cherry");

        assertThat(start().readableBy(ADA)).containsExactlyInAnyOrder(id, first, third);
        assertThat(rig.texts().get(first)).contains("apricot");
        assertThat(rig.failures()).containsOnlyKeys(second);
        assertThat(rig.failures().get(second)).contains("404");
        assertThat(start(Map.of("attachments", false)).texts()).containsOnlyKeys(id);
    }

    @Test
    @DisplayName("Field case 18: others find the issue, never a comment for one role, nor its files")
    void shouldKeepARestrictedCommentToItsRole() {
        jira.addReader(CAROL);
        String id = create("outage");
        jira.comment(
                id, "ada", jira.richText("salaries"), "visibility", Map.of("type", "role", "value", "Administrators"));
        jira.attach(id, "ada", "bonuses.txt", "figures");
        jira.attach(id, "rita", "trace.txt", "stack");
        start();

        assertThat(textsFor(CAROL))
                .contains("outage", "trace.txt", "stack")
                .doesNotContain("salaries", "bonuses", "figures", "ADA");
        assertThat(textsFor(ADA)).contains("salaries", "figures");

        start(Map.of("readers", List.of("everyone")));
        assertThat(textsFor(ADA)).contains("outage", "stack").doesNotContain("salaries", "bonuses", "figures");
    }

    @Test
    void shouldKeepAGroupThatOnlyACommentNamesFromTheMomentOfARestart() {
        jira.join("auditors", ADA);
        jira.join("auditors", BOB);
        String id = create("audit");
        String comment = jira.comment(
                id, "ada", jira.richText("finding"), "visibility", Map.of("type", "group", "value", "auditors"));
        assertThat(start().readableBy(BOB)).isEmpty();

        jira.intercept(
                call -> call.parameter("jql").isPresent(),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(400, Map.of())));
        assertThat(start().readableBy(ADA)).contains(id, comment);
    }

    @Test
    void shouldKeepAnInternalNoteFromAReporterFromOutside() {
        jira.becomeServiceDesk();
        jira.letBrowse(List.of(jira.holder("group", FakeSite.PAYMENTS), jira.holder("reporter", null)));
        String id = create("complaint");
        Object property = Map.of("key", "sd.public.comment", "value", Map.of("internal", true));
        Object[] mark = jira.cloud ? new Object[] {"jsdPublic", false} : new Object[] {"properties", List.of(property)};
        jira.comment(id, "ada", jira.richText("grumble"), mark);
        start();

        assertThat(textsFor("rita@example.com")).contains("complaint").doesNotContain("grumble");
        assertThat(textsFor(ADA)).contains("grumble");
    }

    @Test
    void shouldListAnIssueWhoseCommentsFailAndIndexTheOthers() {
        String broken = create("broken");
        IntStream.range(0, 4).forEach(number -> jira.comment(broken, "ada", jira.richText("remark")));
        String sound = create("sound");
        jira.intercept(
                call -> call.path().endsWith("/comment"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(400, Map.of())));

        assertThat(start().texts()).containsOnlyKeys(sound);
        assertThat(rig.failures()).containsOnlyKeys(broken);
    }

    @Test
    void shouldGrantEachKindOfHolder() {
        jira.letBrowse(List.of(
                jira.holder("assignee", null),
                jira.holder("projectLead", null),
                jira.holder("userCustomField", "customfield_1"),
                jira.holder("groupCustomField", "customfield_2")));
        String plain = create("plain");
        String shared = create("shared");
        jira.set(shared, "assignee", jira.user("ada"));
        jira.set(shared, "customfield_1", List.of(jira.user("carol")));
        jira.set(shared, "customfield_2", Map.of("name", FakeSite.OPERATIONS));
        start();

        assertThat(List.of(ADA, BOB, CAROL))
                .allSatisfy(person -> assertThat(rig.readableBy(person)).containsExactly(shared));
        assertThat(rig.readableBy("lena@example.com")).containsExactlyInAnyOrder(plain, shared);
        assertThat(rig.readableBy("rita@example.com")).isEmpty();

        jira.letBrowse(List.of(jira.holder("applicationRole", null)));
        assertThat(rig.sync(true).readableBy(BOB)).hasSize(2);
        assertThat(rig.readableBy(CAROL)).isEmpty();
        jira.letBrowse(List.of(jira.holder("anyone", null)));
        assertThat(rig.sync(true).readableBy(CAROL)).hasSize(2);
    }

    @Test
    void shouldTakeAttachmentsAlongWhenAWebhookNamesTheirIssue() {
        String id = create("files");
        String file = jira.attach(id, "ada", "notes.txt", "apricot");
        start();
        jira.delete(id);
        rig.hint(id);

        assertThat(rig.settle().texts()).doesNotContainKeys(id, file);
    }

    @Test
    void shouldWithdrawWhatIsArchivedOrFilteredOut() {
        String kept = create("kept");
        String archived = create("archived");
        String moved = create("moved");
        jira.move(moved);
        assertThat(start(Map.of("projects", List.of("pay"))).texts()).containsOnlyKeys(kept, archived);
        assertThat(start().texts()).containsKey(moved);

        jira.set(archived, "archiveddate", "2026-01-01T00:00:00.000+0000");
        jira.archive(FakeJira.OPS);
        assertThat(rig.sync(true).texts()).containsOnlyKeys(kept);
    }

    @Test
    void shouldKnowAHiddenAddressOnlyFromTheAccountsFile() throws IOException {
        String id = create("hidden");
        jira.hideAddress(ADA);
        assertThat(start().readableBy(ADA)).isEmpty();
        assertThat(rig.status().getSomeAccountsWithoutAddress()).containsExactly("ada");
        SourceDefinition source =
                SourceDefinition.read("test", Section.of(settings(), Map.of()), folder, TestExtractor.create());
        assertThat(SourceChecks.run(source))
                .filteredOn(check -> !check.ok())
                .singleElement()
                .asString()
                .contains("accounts-file", "[ada]");

        Path file = Files.writeString(folder.resolve("accounts.csv"), "ada," + ADA);
        assertThat(start(Map.of("accounts-file", file.toString())).readableBy(ADA))
                .containsExactly(id);
    }

    @Test
    void shouldChangeNothingWhilePermissionsAreDown() {
        String id = create("steady");
        List<String> writes = start().writes();
        jira.intercept(
                this::isPermissionsCall,
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(503, Map.of()).with("Retry-After", "7200")));

        assertThat(rig.sync(true).status().getState()).isEqualTo(SourceState.FAILING);
        assertThat(rig.readableBy(ADA)).containsExactly(id);
        assertThat(rig.writes()).isEqualTo(writes);
    }

    @Test
    void shouldIndexCustomFieldsByTheirNamesAndLeaveOutWhatIsStruck() {
        String id = create("fields");
        jira.set(id, "customfield_7", List.of(Map.of("value", "Expired certificate")));
        jira.set(
                id,
                "description",
                jira.cloud
                        ? Map.of("type", "text", "text", "500", "marks", List.of(Map.of("type", "strike")))
                        : "the limit is -500- 200 euros");

        assertThat(start().texts().get(id))
                .contains("Root cause: Expired certificate")
                .doesNotContain("500");
    }

    @Test
    void shouldShutOutSomeoneWhoLeftOneGroupWhileAnotherAndTheSchemeFail() {
        jira.letBrowse(List.of(jira.holder("group", FakeSite.PAYMENTS), jira.holder("group", FakeSite.OPERATIONS)));
        String id = create("shared");
        start();

        jira.intercept(
                call -> call.query().toString().contains(FakeSite.OPERATIONS)
                        || call.path().endsWith("/permissionscheme"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(500, Map.of())));
        expelAda();

        assertThat(rig.sync(true).readableBy(ADA)).isEmpty();
        assertThat(rig.readableBy(BOB)).containsExactly(id);
        assertThat(rig.failures().toString()).contains(FakeSite.OPERATIONS, "500");
    }
}
