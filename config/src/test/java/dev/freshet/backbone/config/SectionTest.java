package dev.freshet.backbone.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SectionTest {
    @TempDir
    Path folder;

    @Test
    void shouldNameAnUnknownKeyAndTheNearestValidOne() throws IOException {
        Section root = load("embedding: { base_url: x }", Map.of());
        root.section("embedding").text("base-url");
        root.section("embedding").text("model");

        assertThatThrownBy(root::rejectUnknownKeys)
                .hasMessage("Unknown setting 'embedding.base_url'; did you mean 'embedding.base-url'?");
    }

    @Test
    void shouldTakeAMissingKeyForTheTypoBesideIt() throws IOException {
        Section source = load("docs: { pth: x }", Map.of()).section("docs");

        assertThatThrownBy(() -> source.required("path")).hasMessageContaining("'docs.pth'; did you mean 'docs.path'?");
        assertThatThrownBy(() -> source.required("branch")).hasMessage("'docs.branch' is required");
    }

    @Test
    void shouldLetVariablesOverrideAndFillValues() throws IOException {
        Section db = load(
                        "db:\n  host: a\n  user: ${WHO}-${NONE:-x}-$${KEPT}\n  password: ${PW}",
                        Map.of("FRESHET_DB_HOST", "b", "WHO", "$1", "PW", "s3"))
                .section("db");

        assertThat(db.text("host")).contains("b");
        assertThat(db.text("user")).contains("$1-x-${KEPT}");
        assertThat(db.secret("password")).contains(new Secret("s3", "PW"));
        assertThat(db.secret("password").toString()).doesNotContain("s3");
    }

    @Test
    void shouldRefuseAnUnsetOrMistypedVariable() throws IOException {
        Section root = load("db: { password: '${PW}' }", Map.of("FRESHET_DB_HOTS", "b", "FRESHET_OTHER_PROGRAM", "x"));
        root.section("db").text("host");

        assertThatThrownBy(() -> root.section("db").text("password")).hasMessageContaining("PW, which is not set");
        assertThatThrownBy(root::rejectUnknownKeys)
                .hasMessage("Unknown setting FRESHET_DB_HOTS; did you mean 'FRESHET_DB_HOST'?");
    }

    @Test
    void shouldKeepScalarsAsTyped() throws IOException {
        Section root = load("a: no\nb: 0123\nc: 1.10", Map.of());

        assertThat(Stream.of("a", "b", "c").map(root::required)).containsExactly("no", "0123", "1.10");
    }

    @Test
    void shouldNameTheKeyOfABadValue() throws IOException {
        Section root = load("n: many\nwait: 5\nkind: lucine\nurl: 'http://ada:pw@host/'", Map.of());

        assertThatThrownBy(() -> root.integer("n", 1, 9))
                .hasMessage("'n' is 'many'; it must be a whole number from 1 to 9");
        assertThatThrownBy(() -> root.duration("wait", Duration.ZERO)).hasMessageContaining("'wait' is '5'");
        assertThatThrownBy(() -> root.choice("kind", List.of("lucene", "milvus")))
                .hasMessageContaining("did you mean 'lucene'?");
        assertThatThrownBy(() -> root.url("url")).hasMessageContaining("'url'").hasMessageNotContaining("pw@");
    }

    @Test
    void shouldStartRelativePathsAtTheFile() throws IOException {
        assertThat(load("path: ./docs", Map.of()).path("path")).contains(folder.resolve("docs"));
    }

    @Test
    void shouldGiveTheLineOfBrokenYamlWithoutQuotingIt() {
        assertThatThrownBy(() -> load("a: 1\npassword: hunter2: x", Map.of()))
                .hasMessageContaining("line 2")
                .hasMessageNotContaining("hunter2");
    }

    private Section load(String yaml, Map<String, String> environment) throws IOException {
        return Section.load(Files.writeString(folder.resolve("freshet.yaml"), yaml), environment);
    }
}
