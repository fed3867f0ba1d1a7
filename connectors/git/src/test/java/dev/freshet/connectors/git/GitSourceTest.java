package dev.freshet.connectors.git;

import static dev.freshet.connectors.sync.SyncRig.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.sync.SourceChecks;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SyncRig;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.SourceState;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitSourceTest extends GitTestBase {
    @Test
    void shouldPublishFilesAndCommitsWithTheirLinks() throws IOException {
        String first = origin.commit("Add the runbook\n\nFor PAY-123.", "on call/#1.md", "Page the owner");
        origin.commit("Add another", "b.md", "two");
        settings.put("link-template", "https://git.example.com/view/{branch}/{path}");
        settings.put("commit-link-template", "https://git.example.com/c/{commit}");
        settings.put("line-anchor", "#n{line}");
        start();

        DocumentInfo file = rig.get("main:on call/#1.md").document().getInfo();
        assertThat(file.getUrl()).isEqualTo("https://git.example.com/view/main/on%20call/%231.md");
        assertThat(file.getMetadata())
                .containsEntry("repository", List.of("ops/runbooks"))
                .containsEntry("branch", List.of("main"))
                .containsEntry("path", List.of("on call/#1.md"))
                .containsEntry("commit", List.of(first))
                .containsEntry("line-anchor", List.of("#n{line}"));
        DocumentInfo commit = rig.get("commit/" + first).document().getInfo();
        assertThat(commit.getTitle()).isEqualTo("Add the runbook");
        assertThat(commit.getAuthors()).containsExactly("Test Author");
        assertThat(commit.getUrl()).isEqualTo("https://git.example.com/c/" + first);
        assertThat(rig.texts().get("commit/" + first)).contains("For PAY-123.", "on call/#1.md");
    }

    @Test
    void shouldRepublishOnlyWhatACommitChanged() throws IOException {
        origin.commit("One", "a.md", "one", "b.md", "two", "c.md", "three", "d.md", "four");
        int before = start().writes().size();

        origin.git("mv", "c.md", "moved.md");
        origin.git("rm", "d.md");
        String commit = origin.commit("Two", "a.md", "edited");
        rig.sync(false);

        assertThat(files()).isEqualTo(Map.of("main:a.md", "edited", "main:b.md", "two", "main:moved.md", "three"));
        assertThat(start().writes().stream().skip(before))
                .containsExactlyInAnyOrder("main:a.md", "main:c.md", "main:moved.md", "main:d.md", "commit/" + commit);
    }

    @Test
    void shouldForgetRewrittenHistoryAfterAForcePush() throws IOException {
        String base = origin.commit("Base", "a.md", "one");
        origin.commit("Oops", "leak.md", "private", "b.md", "two");
        start();

        origin.git("reset", "--hard", base);
        String rewritten = origin.commit("Clean", "b.md", "two");

        assertThat(rig.sync(false).texts())
                .containsOnlyKeys("main:a.md", "main:b.md", "commit/" + base, "commit/" + rewritten);
        assertThat(rig.get("main:b.md").document().getInfo().getMetadata()).containsEntry("commit", List.of(rewritten));
    }

    @Test
    void shouldFollowBranchesAsTheyComeAndGo() throws IOException {
        String commit = origin.commit("One", "a.md", "one");
        for (String name : List.of("release/1", "next", "private")) {
            branch(name);
        }
        settings.put("branches", List.of("main", "next", "release/*"));
        start();
        assertThat(files()).containsOnlyKeys("main:a.md", "next:a.md", "release/1:a.md");

        origin.git("branch", "-D", "release/1", "next");
        branch("release/1/fix");
        rig.sync(false);

        assertThat(files()).containsOnlyKeys("main:a.md", "release/1/fix:a.md");
        assertThat(rig.failures()).isEqualTo(Map.of("next:", "The repository has no branch next"));
        assertThat(rig.get("commit/" + commit).document().getInfo().getMetadata())
                .containsEntry("branch", List.of("main", "release/1/fix"));
    }

    @Test
    void shouldFollowTheDefaultBranchAndKeepOnlyTheLatestCommits() throws IOException {
        origin.commit("One", "a.md", "one");
        settings.put("max-commits", 1);
        start();

        origin.git("branch", "--move", "trunk");
        String latest = origin.commit("Two");

        assertThat(rig.sync(false).texts()).containsOnlyKeys("trunk:a.md", "commit/" + latest);
    }

    @Test
    void shouldEndRightWhenHistoryIsRewrittenDuringAnInterruptedLoad() throws IOException {
        String base = origin.commit("Base", "a.md", "one");
        for (int i = 0; i < 250; i++) {
            Files.writeString(origin.folder().resolve(i + ".md"), "page " + i);
        }
        origin.commit("Many");
        rig.dieAtNextCommit(SyncRig.Death.AFTER_COMMIT);
        rig.start(settings, temporary.resolve("data"), extractor);
        until(() -> !files().isEmpty());
        rig.stop();

        origin.git("reset", "--hard", base);

        assertThat(start().texts()).containsOnlyKeys("main:a.md", "commit/" + base);
    }

    @Test
    void shouldListWhatItLeavesOutAndApplyAChangedGitignore() throws IOException {
        Files.createSymbolicLink(origin.folder().resolve("link.md"), Path.of("a.md"));
        String pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
        String first = origin.commit("One", "a.md", "one", "out/b.md", "two", ".env", "A=1", "big.md", pointer);
        String hidden = origin.commit("Raise a salary", "hr/pay.md", "private");
        String mixed = origin.commit("Both", "hr/pay.md", "still private", "c.md", "three");
        origin.git("update-index", "--add", "--cacheinfo", "160000," + first + ",vendor");
        origin.git("commit", "--message", "Add a submodule");
        settings.put("exclude", "hr/");

        assertThat(start().skipped())
                .containsOnlyKeys(
                        "main:link.md", "main:.env", "main:big.md", "main:hr/", "main:vendor", "commit/" + hidden);
        assertThat(rig.texts().get("commit/" + mixed)).contains("c.md").doesNotContain("pay.md");

        origin.commit("Ignore", ".gitignore", "out/");
        assertThat(rig.sync(false).skipped()).containsEntry("main:out/", "Ignored by .gitignore");
        assertThat(files()).containsOnlyKeys("main:a.md", "main:c.md");
    }

    @Test
    void shouldBelieveACommitThatDeletesEveryFile() throws IOException {
        origin.commit("One", "a.md", "one");
        settings.put("max-commits", 0);
        start().stop();

        origin.git("rm", "a.md");
        origin.commit("None");

        assertThat(start().texts()).isEmpty();
        assertThat(rig.status().getState()).isEqualTo(SourceState.CURRENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"runbooks", "runbooks/.git", "bare.git", "linked", "file:"})
    void shouldReadALocalRepositoryWithoutWritingToIt(String place) throws IOException {
        origin.commit("One", "a.md", "one");
        origin.git("clone", "--bare", ".", "../bare.git");
        origin.git("worktree", "add", "--force", "../linked", "main");
        Files.writeString(origin.folder().resolve("a.md"), "not committed");
        Map<Path, FileTime> before = modificationTimes();
        settings.put("url", (place.equals("file:") ? origin.folder().toUri() : temporary.resolve(place)).toString());

        start();

        assertThat(files()).isEqualTo(Map.of("main:a.md", "one"));
        assertThat(modificationTimes()).isEqualTo(before);
    }

    @Test
    void shouldDeleteNothingWhileALocalRepositoryIsAway() throws IOException {
        origin.commit("One", "a.md", "one");
        settings.put("url", origin.folder().toString());
        start();
        origin.commit("Two", "a.md", "two");
        origin.git("gc", "--prune=now");
        assertThat(rig.sync(false).texts()).containsEntry("main:a.md", "two");

        Files.move(origin.folder(), temporary.resolve("away"));

        assertThat(rig.sync(true).status().getLastError()).contains("is missing", "Nothing was deleted");
        assertThat(files()).containsOnlyKeys("main:a.md");
    }

    private void branch(String name) throws IOException {
        origin.git("branch", name);
    }

    /** A folder's time also tells of a file that was made in it and removed again. */
    private Map<Path, FileTime> modificationTimes() throws IOException {
        Map<Path, FileTime> times = new HashMap<>();
        try (Stream<Path> paths = Files.walk(temporary)) {
            for (Path path : paths.toList()) {
                times.put(path, Files.getLastModifiedTime(path));
            }
        }
        return times;
    }

    @Test
    void shouldKeepApartNamesThatDifferOnlyInTheirEncoding() throws IOException {
        String folder = origin.folder().toUri().toString();
        Files.createDirectory(Path.of(URI.create(folder + "B%FCro")));
        Map<String, String> files = Map.of(
                "M%FCller.md",
                "Latin-1", "M%F6ller.md", "no twin", "B%FCro/.gitignore", "pay.md", "B%FCro/pay.md", "ignored");
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(Path.of(URI.create(folder + file.getKey())), file.getValue());
        }
        origin.commit("Add names", "Müller.md", "UTF-8");
        start();

        assertThat(files())
                .isEqualTo(Map.of(
                        "main:Müller.md", "UTF-8", "main:./M%FCller.md", "Latin-1", "main:Möller.md", "no twin"));
    }

    @Test
    void shouldCheckTheRepositoryAndItsBranches() throws IOException {
        origin.commit("Begin", "a.md", "one");
        settings.put("branches", List.of("main", "typo"));

        assertThat(SourceChecks.run(SourceDefinition.read(
                        "test", Section.of(settings, Map.of()), temporary.resolve("data"), extractor)))
                .contains(
                        Check.passed("repository", "It can be read, and has main"),
                        Check.failed("branches", "The repository has no branch typo"));
    }
}
