package dev.freshet.connectors.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.HttpSourceContract;
import dev.freshet.connectors.git.TestRepository;
import dev.freshet.schemas.avro.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitHubSourceTest extends HttpSourceContract {
    private final FakeGitHub github = new FakeGitHub();

    @Test
    void shouldIndexAPullRequestWithItsReviewsAndPathsButNoDraft() {
        FakeGitHub.Issue pull = github.payments.open(
                "Retry charges", "# Why\n\nFixes PAY-1.\n\n```\nnever closed", "a.sql", "b.java", "c.java", "d.java");
        pull.comments.add(pull.comment("Looks risky"));
        pull.reviews.addAll(List.of(
                GitHubJson.review("CHANGES_REQUESTED", "Add a cap"), GitHubJson.review("PENDING", "unsent thoughts")));
        pull.reviewComments.add(GitHubJson.reviewComment("a.sql", "Needs an index"));

        Document document = start().get(idOf(pull)).document();

        assertThat(document.getText())
                .contains(
                        "## Why",
                        "```\n\n# Comment by grace\n\nLooks risky",
                        "changes requested\n\nAdd a cap",
                        "on a.sql\n\nNeeds an index",
                        "d.java (modified)")
                .doesNotContain("unsent");
        assertThat(document.getInfo().getTitle()).isEqualTo("acme/payments#1: Retry charges");
        assertThat(document.getInfo().getType()).isEqualTo("pull-request");
        assertThat(document.getInfo().getMetadata())
                .containsEntry("status", List.of("merged"))
                .containsEntry("repository", List.of("acme/payments"))
                .containsEntry("branch", List.of("main"));
    }

    @Test
    void shouldSeeAnEditedCommentThoughItsIssuesDateStandsStill() {
        FakeGitHub.Issue issue = github.payments.open("Outage", "It fell over");
        issue.comments.add(issue.comment("the password is hunter2"));
        issue.age();
        start();

        issue.comments.set(0, issue.comment("(removed)"));

        assertThat(rig.sync(false).texts().get(idOf(issue)))
                .contains("(removed)")
                .doesNotContain("hunter2");
    }

    @Test
    void shouldCloseOldItemsInAPollWhenARepositoryGoesPrivate() {
        github.payments.isPrivate = false;
        github.payments.open("Old", "news").age();
        assertThat(start().readableBy(BOB)).hasSize(1);

        github.payments.isPrivate = true;

        assertThat(rig.sync(false).readableBy(BOB)).isEmpty();
        assertThat(rig.readableBy(ADA)).hasSize(1);
    }

    @Test
    void shouldWithdrawItemsThatCannotBeReadAgainOnceTheirRepositoryIsPrivate() {
        github.payments.isPrivate = false;
        github.payments.open("Old", "news").age();
        assertThat(start().readableBy(BOB)).hasSize(1);

        forbid(call -> call.path().contains("/acme/payments/issues"));
        github.payments.isPrivate = true;

        assertThat(rig.sync(false).readableBy(BOB)).isEmpty();
    }

    @Test
    void shouldFollowTheOthersWhenOneRepositoryIsForbidden() {
        String id = create("quince");
        github.vault.open("Closed", "to us");
        start();

        forbid(call -> call.path().contains("/acme/vault"));
        expelAda();

        assertThat(rig.sync(true).texts()).containsOnlyKeys(id);
        assertThat(rig.readableBy(ADA)).isEmpty();
        assertThat(rig.failures()).containsKey("acme/vault");
    }

    @Test
    void shouldKeepARepositoryThatAListingPassesOver() {
        github.payments.open("Listed", "one");
        github.vault.open("Passed over", "two");
        start(Map.of("organization", "acme", "repositories", List.of("acme/payments")));

        github.intercept(
                call -> call.path().endsWith("/orgs/acme/repos"),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.ok(List.of(github.payments.json()))));

        assertThat(rig.sync(true).texts()).hasSize(2);
    }

    @Test
    void shouldSeeAnEditedCommentThoughRunsAreForbidden() {
        FakeGitHub.Issue issue = github.payments.open("Outage", "It fell over");
        issue.comments.add(issue.comment("the password is hunter2"));
        issue.age();
        forbid(call -> call.path().contains("/actions/"));
        start();

        issue.comments.set(0, issue.comment("(removed)"));

        assertThat(rig.sync(false).texts().get(idOf(issue))).doesNotContain("hunter2");
    }

    @Test
    void shouldSpendNoQuotaWhileIdleAndTouchOneRepositoryForAWebhook() {
        create("idle");
        start().sync(false).sync(false);
        int spent = github.counted.get();
        rig.sync(false).sync(true);
        assertThat(github.counted).hasValue(spent);

        int before = github.calls().size();
        expelAda();
        rig.deliver(new GitHubWebhook(new Secret("unused", null))
                .read(name -> Optional.of("member"), "{\"repository\":{\"id\":11}}".getBytes(UTF_8)));

        assertThat(rig.settle().readableBy(ADA)).isEmpty();
        assertThat(github.calls().stream().skip(before))
                .allMatch(call -> call.path().matches(".*/(payments/collaborators|rate_limit)"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/vault", "/vault/collaborators", "/vault/issues"})
    void shouldGoOnWhileOneRepositoryFails(String path) {
        String gone = create("gone");
        create("kept");
        github.vault.open("Broken", "for now");
        start();
        github.intercept(
                call -> call.path().endsWith(path),
                Integer.MAX_VALUE,
                call -> Optional.of(FakeService.Answer.json(502, Map.of())));
        expelAda();
        delete(gone);

        assertThat(rig.sync(true).readableBy(ADA)).isEmpty();
        assertThat(rig.texts()).hasSize(2).doesNotContainKey(gone);
        assertThat(rig.readableBy(BOB)).hasSize(1);
        assertThat(rig.failures().toString()).contains("502");
    }

    @Test
    void shouldSignInAsAnAppWithItsKeyAsGitHubGivesIt() throws IOException, GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        byte[] pkcs8 = generator.generateKeyPair().getPrivate().getEncoded();
        String label = "RSA PRIVATE KEY-----\n";
        Path key = Files.writeString(
                folder.resolve("app.pem"),
                "-----BEGIN " + label
                        + Base64.getMimeEncoder().encodeToString(Arrays.copyOfRange(pkcs8, 26, pkcs8.length))
                        + "\n-----END " + label);
        github.intercept(
                call -> call.path().endsWith("/app/installations"),
                1,
                call -> Optional.of(
                        FakeService.Answer.ok(List.of(Map.of("id", 7, "account", Map.of("login", "acme"))))));
        github.intercept(
                call -> call.path().endsWith("/7/access_tokens")
                        && call.header("Authorization").startsWith("Bearer eyJ"),
                1,
                call -> Optional.of(FakeService.Answer.json(201, Map.of("token", FakeService.TOKEN))));
        String id = create("medlar");

        assertThat(start(Map.of("token", "", "app-id", "1", "private-key-file", key.toString()))
                        .readableBy(ADA))
                .containsExactly(id);
    }

    private void forbid(Predicate<FakeService.Call> calls) {
        github.intercept(calls, Integer.MAX_VALUE, call -> Optional.of(FakeService.Answer.json(403, Map.of())));
    }

    @Test
    void shouldKeepTheLatestRunsWithWhatFailed() {
        LongStream.rangeClosed(1, 4).forEach(id -> github.payments.runs.put(id, "success"));
        start(Map.of("max-runs", "4"));

        github.payments.runs.put(5L, "failure");

        assertThat(rig.sync(true).texts()).containsOnlyKeys("11/run/2", "11/run/3", "11/run/4", "11/run/5");
        assertThat(rig.texts().get("11/run/5"))
                .contains("Deploy: failure", "release, step Migrate database", GitHubJson.SHA);
    }

    @Test
    void shouldMirrorCodeUnderTheRepositorysReadersAndListARepositoryThatCannotBeFetched() throws IOException {
        TestRepository git = TestRepository.create(folder.resolve("origin"));
        String commit = git.commit("Add the charge", "src/charge.sql", "SELECT 1;");
        github.setGit(git);

        start(Map.of("content", List.of("code")));

        assertThat(rig.readableBy(ADA))
                .containsExactlyInAnyOrder("11/git/main:src/charge.sql", "11/git/commit/" + commit);
        assertThat(rig.readableBy(BOB)).isEmpty();
        assertThat(rig.get("11/git/main:src/charge.sql").document().getInfo().getUrl())
                .isEqualTo(github.url() + "/acme/payments/blob/main/src/charge.sql");
        assertThat(rig.failures()).containsOnlyKeys("acme/vault");
    }

    @Test
    void shouldFollowAnOrganizationAndWithdrawARepositoryThatIsGone() {
        github.payments.open("Stays", "one");
        github.vault.open("Goes", "two");
        assertThat(start(Map.of("organization", "acme", "repositories", List.of("acme/vault")))
                        .texts())
                .hasSize(2);

        github.remove(github.vault);

        assertThat(rig.sync(true).texts()).containsOnlyKeys("11/issue/1");
        assertThat(rig.failures().get("acme/vault")).contains("does not exist");
    }

    @Test
    void shouldMapAHiddenAddressThroughTheAccountsFile() throws IOException {
        github.payments.collaborators.add("hidden");
        String id = create("sloe");
        assertThat(start().readableBy("eve@example.com")).isEmpty();

        Path accounts = Files.writeString(folder.resolve("accounts.csv"), "hidden,eve@example.com");

        assertThat(start(Map.of("accounts-file", accounts.toString())).readableBy("eve@example.com"))
                .containsExactly(id);
    }

    @Test
    void shouldAcceptGitHubsOwnExampleOfASignature() {
        Optional<String> header =
                Optional.of("sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17");

        assertThat(new GitHubWebhook(new Secret("It's a Secret to Everybody", null))
                        .isAuthentic(name -> header, "Hello, World!".getBytes(UTF_8)))
                .isTrue();
    }

    @Override
    protected FakeService service() {
        return github;
    }

    @Override
    protected Map<String, Object> settings() {
        return github.settings();
    }

    @Override
    protected String create(String word) {
        return idOf(github.payments.open("A report", "About " + word));
    }

    @Override
    protected void edit(String id, String word) {
        issue(id).edit(word);
    }

    @Override
    protected void delete(String id) {
        github.payments.issues.remove(issue(id).number);
    }

    @Override
    protected void move(String id) {
        github.vault.open(issue(id).title, issue(id).body);
        github.payments.transferred.add(issue(id).number);
        delete(id);
    }

    /** GitHub has no readers for one issue. */
    @Override
    protected void giveToBob(String id) {
        expelAda();
        github.payments.collaborators.add("bob");
    }

    @Override
    protected void expelAda() {
        github.payments.expel("ada");
    }

    @Override
    protected boolean isLaterPage(FakeService.Call call) {
        return call.path().endsWith("/issues") && call.parameter("page").isPresent();
    }

    @Override
    protected boolean isPermissionsCall(FakeService.Call call) {
        return call.path().endsWith("/collaborators");
    }

    @Override
    protected FakeService.Delivery webhookFor(String id) {
        return github.webhookFor(github.payments, issue(id));
    }

    private static String idOf(FakeGitHub.Issue issue) {
        return "11/issue/" + issue.number;
    }

    private FakeGitHub.Issue issue(String id) {
        return github.payments.issues.get(Long.valueOf(id.substring(id.lastIndexOf('/') + 1)));
    }
}
