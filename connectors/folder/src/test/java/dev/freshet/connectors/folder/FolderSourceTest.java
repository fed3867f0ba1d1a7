package dev.freshet.connectors.folder;

import static dev.freshet.connectors.sync.SyncRig.until;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.Publication;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

class FolderSourceTest {
    private final SyncRig rig = new SyncRig();
    private final Extractor extractor = TestExtractor.create();
    private Path root;

    @BeforeEach
    void makeFolder(@TempDir Path temporary) throws IOException {
        root = Files.createDirectory(temporary.toRealPath().resolve("docs"));
    }

    @AfterEach
    void stop() {
        rig.close();
        extractor.close();
    }

    @Test
    void shouldFollowEditsRenamesAndDeletionsWithoutPolling() throws IOException {
        write("a.md", "one");
        write("team/b.md", "two");
        start();

        write("a.md", "edited");
        write("new/deep/c.md", "three");
        Files.move(root.resolve("team"), root.resolve("crew"));
        until(() -> rig.texts().equals(Map.of("a.md", "edited", "crew/b.md", "two", "new/deep/c.md", "three")));

        write("crew/b.md", "edited after the move");
        Files.move(root.resolve("new"), root.resolveSibling("elsewhere"));
        Files.delete(root.resolve("a.md"));
        until(() -> rig.texts().equals(Map.of("crew/b.md", "edited after the move")));
    }

    @Test
    void shouldNoticeWhatChangedWhileStoppedEvenWithTheOldSizeAndDate() throws IOException {
        FileTime date = Files.getLastModifiedTime(write("a.md", "one"));
        write("b.md", "two");
        write("c.md", "same");
        start().stop();

        Files.setLastModifiedTime(write("a.md", "uno"), date);
        Files.delete(root.resolve("b.md"));

        assertThat(start().texts()).isEqualTo(Map.of("a.md", "uno", "c.md", "same"));
        assertThat(rig.writes()).containsOnlyOnce("c.md");
    }

    @Test
    void shouldLeaveGitDataFoldersAndLinksAlone() throws IOException {
        Path secret = Files.writeString(root.resolveSibling("secret.md"), "outside");
        write("a.md", "one");
        write(".git/notes.md", "git");
        write("data/log.txt", "ours");
        write("other/freshet.lock", "");
        write("other/log.txt", "another instance's");
        Files.createSymbolicLink(root.resolve("link.md"), secret);
        Files.createSymbolicLink(root.resolve("up"), root.getParent());
        start();

        Stream.of("../secret.md", "up/secret.md", "link.md", ".git/notes.md", "data/log.txt", secret.toString())
                .forEach(rig::hint);

        assertThat(rig.settle().texts()).containsOnlyKeys("a.md");
        assertThat(rig.skipped()).containsOnlyKeys(".git/", "data/", "other/", "link.md", "up");
    }

    @Test
    void shouldListWhatItSkipsAlikeInAScanAndAFetch() throws IOException {
        write(".gitignore", "build/\n");
        write("a.md", "one");
        write("build/deep/out.md", "generated");
        write("~$report.docx", "owner");
        write(".env", "TOKEN=1");
        write("notes.txt", "-----BEGIN PRIVATE KEY-----\n" + "Ab1/".repeat(16));
        Map<String, String> skipped = start().skipped();
        assertThat(skipped)
                .containsEntry("build/", "Ignored by .gitignore")
                .containsKeys("~$report.docx", ".env", "notes.txt")
                .doesNotContainKey("build/deep/out.md");

        skipped.keySet().forEach(rig::hint);
        Stream.of("build", "build/deep/", "build/deep/out.md", "a.md/").forEach(rig::hint);

        assertThat(rig.settle().skipped()).isEqualTo(skipped);
        assertThat(rig.writes()).containsOnlyOnce("a.md").isSubsetOf("a.md", ".gitignore");
    }

    @Test
    void shouldApplyAChangedGitignoreWithoutPolling() throws IOException {
        write("team/.gitignore", "drafts/\n");
        write("team/drafts/a.md", "draft");
        write("team/final/b.md", "final");
        assertThat(start().texts()).containsKey("team/final/b.md").doesNotContainKey("team/drafts/a.md");

        write("team/.gitignore", "final/\n");
        until(() -> rig.texts().containsKey("team/drafts/a.md") && !rig.texts().containsKey("team/final/b.md"));
        assertThat(rig.settle().skipped()).containsKey("team/final/").doesNotContainKey("team/drafts/");

        write("team/drafts/a.md", "now watched");
        until(() -> rig.texts().containsValue("now watched"));

        Files.delete(root.resolve("team/.gitignore"));
        until(() -> rig.texts().containsKey("team/final/b.md"));
    }

    @Test
    void shouldWithdrawWhatNewSettingsLeaveOut() throws IOException {
        write("a.md", "one");
        write("hr/b.md", "two");
        start();

        Map<String, String> settings = Map.of("type", "folder", "path", root.toString(), "include", "*.pdf");

        assertThat(rig.start(settings, root.resolve("data"), extractor).settle().texts())
                .isEmpty();
        assertThat(rig.skipped()).containsOnlyKeys("a.md", "hr/b.md");
    }

    @ParameterizedTest(name = "Field case 10: a mount disappears, leaving a mount point: {0}")
    @ValueSource(booleans = {true, false})
    void shouldDeleteNothingWhenTheMountGoes(boolean mountPointStays) throws IOException {
        write("a.md", "one");
        start();

        Path away = Files.move(root, root.resolveSibling("away"));
        if (mountPointStays) {
            Files.createDirectory(root);
            write(".DS_Store", "a stray file");
        }
        rig.hint("a.md");
        until(() -> rig.status().getState() == SourceState.FAILING);
        assertThat(start().status().getLastError()).contains(root.toString(), "Nothing was deleted");
        assertThat(rig.texts()).containsOnlyKeys("a.md");

        FileSystemUtils.deleteRecursively(root);
        Files.move(away, root);
        until(() -> rig.status().getState() == SourceState.CURRENT);
        write("b.md", "watched again");
        until(() -> rig.texts().size() == 2);
    }

    @Test
    void shouldBelieveAFolderThatWasReallyEmptied() throws IOException {
        write("a.md", "one");
        start().stop();

        Files.delete(root.resolve("a.md"));

        assertThat(start().texts()).isEmpty();
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
    }

    @Test
    void shouldWithdrawAndListAFileThatWasEmptied() throws IOException {
        write("a.md", "one");
        start();

        write("a.md", "");
        until(() -> rig.failures().containsKey("a.md"));
        assertThat(rig.texts()).isEmpty();

        Files.delete(root.resolve("a.md"));
        until(() -> rig.failures().isEmpty());
    }

    @Test
    void shouldLinkToTheConfiguredAddressAndApplyTheConfiguredReaders() throws IOException {
        write("per diem#1.md", "one");
        rig.start(
                        Map.of(
                                "type",
                                "folder",
                                "path",
                                root.toString(),
                                "base-url",
                                "https://example.com/wiki",
                                "readers",
                                List.of("group:hr")),
                        root.resolve("data"),
                        extractor)
                .settle();

        Publication page = rig.get("per diem#1.md");
        assertThat(page.document().getInfo().getUrl()).isEqualTo("https://example.com/wiki/per%20diem%231.md");
        assertThat(page.readers()).isEqualTo(Readers.anyOf(List.of("group:hr")));
    }

    private SyncRig start() {
        Map<String, String> settings =
                Map.of("type", "folder", "path", root.toString(), "poll-interval", "1h", "list-interval", "1h");
        return rig.start(settings, root.resolve("data"), extractor).settle();
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }

    @Test
    void shouldFollowFilesWhoseNamesAreNotUtf8() throws IOException {
        Files.writeString(raw("M%FCller.txt"), "with u");
        Files.writeString(raw("M%F6ller.txt"), "with o");
        Files.writeString(raw("B%FCro/caf%E9.txt"), "coffee");
        write("Müller.txt", "in UTF-8");
        write("M%FCller.txt", "with a percent sign");
        write("M\uFFFDller.txt", "once damaged");

        assertThat(start().texts())
                .isEqualTo(Map.of(
                        "./M%FCller.txt",
                        "with u",
                        "./M%F6ller.txt",
                        "with o",
                        "./B%FCro/./caf%E9.txt",
                        "coffee",
                        "Müller.txt",
                        "in UTF-8",
                        "M%FCller.txt",
                        "with a percent sign",
                        "M\uFFFDller.txt",
                        "once damaged"));
        assertThat(rig.get("./M%F6ller.txt").document().getInfo().getTitle()).contains("Möller");
        assertThat(rig.get("./M%F6ller.txt").document().getInfo().getUrl()).endsWith("/M%F6ller.txt");

        Files.writeString(raw("B%FCro/caf%E9.txt"), "edited");
        Files.delete(raw("M%FCller.txt"));
        until(() -> rig.texts().containsValue("edited") && !rig.texts().containsValue("with u"));
        Files.move(raw("B%FCro"), root.resolveSibling("away"));
        until(() -> rig.texts().size() == 4);
        assertThat(rig.sync(true).failures()).isEmpty();
    }

    @Test
    void shouldApplyGitignoreToAndWithinNamesThatAreNotUtf8() throws IOException {
        Files.write(raw("B%FCro/.gitignore"), "Gehälter.txt\n".getBytes(ISO_8859_1));
        Files.writeString(raw("B%FCro/Geh%E4lter.txt"), "salaries");
        Files.writeString(raw("B%F6ro/Geh%E4lter.txt"), "not ignored");

        assertThat(start().texts()).containsValue("not ignored").doesNotContainValue("salaries");
    }

    @ParameterizedTest
    @ValueSource(strings = {"replaced", "replaced while stopped", "emptied", "moved away"})
    void shouldHoldBackTheLossOfMostOfALargeFolderUntilItIsConfirmed(String how) throws IOException {
        for (int number = 0; number < 150; number++) {
            write("share/" + number + ".txt", "text " + number);
        }
        start();

        if (how.equals("replaced while stopped")) {
            rig.stop();
        }
        if (how.equals("emptied")) {
            FileSystemUtils.deleteRecursively(root.resolve("share"));
        } else {
            Files.move(how.equals("moved away") ? root.resolve("share") : root, root.resolveSibling("away"));
        }
        write("stray.txt", "stray");
        if (how.equals("replaced while stopped")) {
            start();
        }

        until(() -> rig.status().getHeldDeletions() == 150 && rig.texts().containsKey("stray.txt"));
        assertThat(rig.sync(true).texts()).hasSize(151);
        assertThat(rig.status().getLastError()).contains("150 of its 151", "confirm-deletions");

        rig.confirmDeletions();
        until(() -> rig.texts().size() == 1);
        assertThat(rig.settle().status().getState()).isEqualTo(SourceState.CURRENT);
    }

    private Path raw(String escaped) throws IOException {
        Path file = Path.of(URI.create(root.toUri() + escaped));
        Files.createDirectories(file.getParent());
        return file;
    }
}
