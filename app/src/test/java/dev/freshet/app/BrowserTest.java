package dev.freshet.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.FilePayload;
import dev.freshet.concurrent.Resources;
import dev.freshet.models.chat.FakeChatServer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages in Chromium, with the built-in model. It leaves a screenshot of each in {@code target/screenshots}. */
class BrowserTest {
    private static final String HOSTILE = """
            # Gremlin <script>document.title='hacked'</script> policy

            Gremlins are fed before midnight <img src=x onerror="document.title='hacked'"> [more](javascript:document.title='hacked') ![pixel](%1$s/pixel.png) <svg onload="document.title='hacked'">.

            <script src="%1$s/evil.js"></script>

            <iframe src="%1$s/frame"></iframe><style>body { display: none }</style>
            """;

    private static final Resources resources = new Resources();
    private static Browser browser;
    private static Client admin;
    private static FakeOpenId provider;
    private static FakeChatServer chat;

    private final List<String> troubles = new CopyOnWriteArrayList<>();
    private Page page;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(bin -> Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(bin, name)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent() || System.getenv("CI") != null, "Chromium is not on the PATH");
        Playwright playwright = resources.add(Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1"))));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium.orElseThrow())
                        .setArgs(List.of("--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
        PlaywrightAssertions.setDefaultAssertionTimeout(60_000);

        Path handbook = Files.createDirectories(folder.resolve("handbook"));
        Files.writeString(
                handbook.resolve("releases.md"),
                "# Releases\n\n## Freezes\n\nNo release goes out on a Friday, or in the last week of a quarter.");
        Files.writeString(handbook.resolve("broken.pdf"), "%PDF-1.7 and no more");
        chat = resources.add(new FakeChatServer());
        provider = resources.add(new FakeOpenId());
        TestFreshet freshet = resources.add(new TestFreshet(folder)).withChat(chat);
        freshet.settings.remove("embedding");
        freshet.settings.put("sign-in", Map.of("oidc", provider.settings()));
        admin = freshet.start(handbook);
        admin.push(
                "rollback",
                """
                ## Rolling back

                To roll back a release of the payment service:

                1. Pause the deploy queue with `shipit pause payments`.
                2. Run `shipit rollback payments` and wait for the health check.
                3. Tell the on-call engineer, and link the incident ticket.
                """,
                "title",
                "Payment service runbook",
                "type",
                "runbook",
                "url",
                "https://example.com/runbook",
                "updatedAt",
                Instant.now().minusSeconds(400).toString());
        admin.push(
                "10412",
                "A rollback of the payment service leaves schema migrations in place, so check the release for any first.",
                "title",
                "PAY-412: Rollback skips migrations",
                "type",
                "ticket",
                "updatedAt",
                Instant.now().minus(Duration.ofDays(3)).toString());
        admin.push("rates", "As of 2021 the mileage rate is 30 cents.", "title", "Travel rates");
        admin.awaitIdle();
    }

    @AfterAll
    static void stop() {
        resources.close();
    }

    @BeforeEach
    void open() {
        // So that answers are quoted.
        chat.failWith(500);
        page = browser.newPage();
        page.setDefaultTimeout(60_000);
        page.onPageError(troubles::add);
        page.onConsoleMessage(message -> Stream.of(message.text())
                .filter(text -> text.matches("(?s).*(Content Security|Trusted).*"))
                .forEach(troubles::add));
        page.onRequest(request -> Stream.of(request.url())
                .filter(url -> !url.startsWith(admin.url() + "/") && !url.startsWith(provider.issuer()))
                .forEach(troubles::add));
    }

    @AfterEach
    void close() {
        page.close();
        assertThat(troubles).isEmpty();
    }

    @Test
    void shouldSignInByLinkAskOpenACitationGiveFeedbackAndSeeItInTheInsights() {
        signIn("ask");
        assertThat(page.url()).doesNotContain(admin.token());
        photograph("welcome");

        page.getByLabel("Question").fill("How do I roll back the payment service?");
        page.keyboard().press("Enter");
        expect(page.locator(".answer")).containsText("Pause the deploy queue");
        expect(page.locator(".source").first()).containsText(Pattern.compile("runbook.*minutes ago"));
        photograph("ask");

        page.locator("button.mark").first().press("Enter");
        expect(page.getByRole(AriaRole.DIALOG).getByRole(AriaRole.LINK))
                .hasAttribute("href", "https://example.com/runbook");
        photograph("citation");
        page.keyboard().press("Escape");

        button("Not helpful").click();
        page.getByLabel("Suggested edit").fill("Mention <b>migrations</b>.");
        button("Send feedback").click();
        expect(page.locator(".feedback")).containsText("Thank you");

        page.getByRole(AriaRole.LINK).getByText("Insights").click();
        expect(section("Comments")).containsText("Mention <b>migrations</b>.");
        expect(section("Top questions")).containsText("roll back the payment service");
        expect(section("Stale documents")).containsText("Travel rates");
        photograph("insights");
    }

    @Test
    void shouldShowANearMissAndMarkWhatAModelMadeUp() {
        signIn("ask");
        chat.replyWith(prompt -> prompt.contains("Norway") ? "I don't know." : "As of 2021 it is 45 cents [1].");

        page.getByLabel("Question").fill("What is the mileage rate?");
        page.keyboard().press("Enter");
        expect(page.locator("mark.unsupported")).hasText("45");
        expect(page.locator(".answer")).not().containsText("%");

        page.getByLabel("Question").fill("What is the mileage rate in Norway?");
        page.keyboard().press("Enter");
        expect(page.locator(".answer").last()).containsText(Pattern.compile("The closest I found.*30 cents"));
        photograph("near-miss");
    }

    @Test
    void shouldSearchAsOneTypesAndSayHowToAddASourceWhereThereIsNone() {
        signIn("search");

        page.getByRole(AriaRole.SEARCHBOX).pressSequentially("payment releases");
        expect(page.locator(".result mark").first()).containsText(Pattern.compile("(?:[Pp]ayment|[Rr]elease)"));
        photograph("search");
        page.getByRole(AriaRole.SEARCHBOX).fill("asdf qwerty zxcv");
        expect(page.locator(".results")).hasText("Nothing found.");
        page.getByRole(AriaRole.SEARCHBOX).fill("paymnet releases");
        expect(page.locator(".results")).containsText("Showing results for payment releases");
        photograph("typo");
        page.getByLabel("Type").selectOption("ticket");
        expect(page.locator(".result .title")).hasText(new String[] {"PAY-412: Rollback skips migrations"});

        page.getByLabel("Workspace").fill("untouched");
        page.keyboard().press("Enter");
        expect(page.locator(".empty")).containsText("freshet up");
    }

    @Test
    void shouldUploadAFileFullOfScriptsShowItAsTextAndOperateThePipeline() {
        signIn("pipeline");
        expect(section("Failures")).containsText("broken.pdf");
        expect(page.locator(".stage h3")).hasText(new String[] {"Sources", "Chunker", "Embedder", "Sink", "Index"});
        photograph("pipeline");

        String hostile = HOSTILE.formatted("https://example.com");
        page.locator("input[type=file]")
                .setInputFiles(new FilePayload("<i>gremlins.md", "text/markdown", hostile.getBytes(UTF_8)));
        button("Upload").click();
        expect(section("Upload files")).containsText("<i>gremlins.md is accepted");
        admin.push(
                "twin",
                hostile,
                "title",
                "<img src=x onerror=alert(1)> gremlins",
                "url",
                "javascript:document.title='hacked'");
        button("Sync now").click();
        expect(page.locator(".toast")).containsText("is being synced");
        button("Retry").click();
        expect(page.locator(".toast")).containsText("tried again");
        button("Rebuild the index").click();
        expect(section("Rebuild")).containsText("Generation 2 is serving");
        admin.awaitIdle();

        page.getByLabel("Document id").fill("<i>gremlins.md");
        button("Trace").click();
        expect(section("Trace a document"))
                .containsText(Pattern.compile("documents.*chunks.*embedded", Pattern.DOTALL));
        page.getByText("Browse the topics").click();
        section("Topics")
                .getByRole(AriaRole.BUTTON)
                .getByText(Pattern.compile("\\.documents$"))
                .click();
        expect(section("Topics")).containsText("<script>document.title");
        assertNothingRuns();

        page.navigate(admin.url() + "/#/search?q=gremlins");
        for (int result = 0; result < 2; result++) {
            page.locator(".result .title").nth(result).click();
            button("Whole document").click();
            expect(page.locator(".passage")).containsText("Gremlin <script>");
            assertNothingRuns();
            button("Close").click();
        }
        page.navigate(admin.url() + "/#/ask");
        page.getByLabel("Question").fill("When are gremlins fed?");
        button("Ask").click();
        expect(page.locator(".answer")).containsText("fed before midnight");
        expect(page.locator(".answer .prose")).not().containsText("<");
        assertNothingRuns();
    }

    @Test
    void shouldSignAPersonInThroughTheirCompanyShowNoAdminPagesAndSignThemOut() {
        provider.person = Map.of("email", "ada@example.com");
        page.navigate(admin.url() + "/#/pipeline");
        page.getByLabel("Token").fill("wrong");
        button("Sign in").click();
        expect(page.getByRole(AriaRole.ALERT)).containsText("unknown, expired or revoked");
        photograph("sign-in");

        page.getByText("Continue with your company account").click();
        expect(page.locator(".user")).hasText("ada@example.com");
        expect(page.locator("nav a")).hasText(new String[] {"Ask", "Search"});

        button("Sign out").click();
        expect(page.getByLabel("Token")).isVisible();
    }

    private void signIn(String path) {
        page.navigate(admin.url() + "/#token=" + admin.token());
        page.locator("nav a[href='#/" + path + "']").click();
    }

    private void assertNothingRuns() {
        assertThat(page.title()).endsWith("Freshet");
        expect(page.locator(
                        ":is(main, dialog) :is(script, img, iframe, style, svg, [onerror], a[href^='javascript' i])"))
                .hasCount(0);
    }

    private void photograph(String name) {
        for (boolean phone : List.of(true, false)) {
            page.setViewportSize(phone ? 390 : 1200, phone ? 800 : 760);
            page.emulateMedia(
                    new Page.EmulateMediaOptions().setColorScheme(phone ? ColorScheme.DARK : ColorScheme.LIGHT));
            page.screenshot(new Page.ScreenshotOptions()
                    .setFullPage(!name.equals("citation"))
                    .setPath(Path.of("target", "screenshots", name + (phone ? "-phone.png" : ".png"))));
            assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                    .as(name + " fits the width")
                    .isEqualTo(true);
        }
    }

    private Locator button(String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    private Locator section(String name) {
        return page.getByRole(
                AriaRole.REGION, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    private static LocatorAssertions expect(Locator locator) {
        return PlaywrightAssertions.assertThat(locator);
    }
}
