package dev.freshet.connectors.select;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.UnreadableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileSelectionTest {
    private static final String KEY_LINE = "Ab1/".repeat(16);

    @AutoClose
    private static final Extractor EXTRACTOR = TestExtractor.create();

    private final Map<String, byte[]> ignoreFiles = new HashMap<>();

    @ParameterizedTest
    @CsvSource(textBlock = """
            .env.production, skip-secrets
            deploy/id_ed25519, skip-secrets
            tls/Server.KEY, skip-secrets
            home/.aws/, skip-secrets
            ops/credentials, skip-secrets
            web/package-lock.json, skip-clutter
            Cargo.lock, skip-clutter
            ~$budget.xlsx, skip-clutter
            .~lock.budget.ods#, skip-clutter
            .notes.md.swp, skip-clutter
            notes.md~, skip-clutter
            '#notes.md#', skip-clutter
            logo.png, skip-binaries
            """)
    void shouldSkipByDefaultUntilTheNamedSettingIsOff(String path, String setting) throws IOException {
        assertThat(reason(Map.of(), path)).get().asString().contains(setting);
        Map<String, Boolean> off = new HashMap<>(Map.of("skip-binaries", false));
        off.put(setting, false);
        assertThat(reason(off, path)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"credentials/", "environment.md", "secrets.md", "lock.txt", "api.key.md"})
    void shouldTakeNamesThatOnlyResembleSkippedOnes(String path) throws IOException {
        assertThat(reason(Map.of(), path)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            include | *.{md,txt}            | a/b/README.MD   | true
            include | *.md                  | a/b.txt         | false
            include | **/*.md               | a.md            | true
            include | docs                  | a/docs/b/c.txt  | true
            include | ./docs/**             | docs/a/b.md     | true
            include | docs/**               | src/            | false
            include | */docs/*.md           | team/docs/      | true
            include | */docs/*.md           | team/src/       | false
            include | docs/**/api/*.md      | docs/a/b/       | true
            include | docs/ !docs/old/      | docs/old/a.md   | false
            exclude | **/node_modules/**    | a/node_modules/ | false
            exclude | /drafts               | a/drafts/       | true
            exclude | hr/** !hr/handbook.md | hr/             | true
            exclude | hr/** !hr/handbook.md | hr/handbook.md  | true
            exclude | hr/** !hr/handbook.md | hr/pay.md       | false
            """)
    void shouldApplyGlobs(String key, String globs, String path, boolean taken) throws IOException {
        assertThat(reason(Map.of(key, List.of(globs.split(" ", -1))), path).isEmpty())
                .isEqualTo(taken);
    }

    @Test
    void shouldLetTheNearestGitignoreDecide() throws IOException {
        ignoreFiles.put(".gitignore", "\uFEFF*.txt\r\n!keep.txt\r\n/top.md\r\n".getBytes(UTF_8));
        ignoreFiles.put("a/.gitignore", "!notes.txt\n/top.md\n".getBytes(UTF_16));

        assertThat(reason(Map.of(), "a/b/log.txt")).contains("Ignored by .gitignore");
        assertThat(reason(Map.of(), "a/top.md")).contains("Ignored by a/.gitignore");
        for (String taken : List.of("a/keep.txt", "a/b/notes.txt", "a/b/top.md")) {
            assertThat(reason(Map.of(), taken)).as(taken).isEmpty();
        }
        assertThat(reason(Map.of("gitignore", false), "log.txt")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-----BEGIN OPENSSH PRIVATE KEY-----\r\n%s",
                "{\"private_key\": \"-----BEGIN PRIVATE KEY-----\\n%s\"}",
                "key: |\n    -----BEGIN RSA PRIVATE KEY-----\n    Proc-Type: 4,ENCRYPTED\n    DEK-Info: AES,0F\n\n    %s"
            })
    void shouldSkipAPrivateKeyUnderAnyName(String form) throws IOException {
        String text = form.formatted(KEY_LINE);
        for (byte[] bytes : List.of(text.getBytes(UTF_8), text.getBytes(UTF_16))) {
            assertThatThrownBy(() -> selection(Map.of()).extract("a.txt", bytes))
                    .isInstanceOfSatisfying(
                            UnreadableException.class,
                            e -> assertThat(e.isSkipped()).isTrue());
        }
        FileSelection off = selection(Map.of("skip-secrets", false));
        assertThat(off.extract("a.txt", text.getBytes(UTF_8)).title()).isEqualTo("a.txt");
        assertThat(off.extractVersion()).isNotEqualTo(selection(Map.of()).extractVersion());
    }

    @Test
    void shouldSkipAKeyThatOnlyTheExtractedTextShows() {
        String page = "<html><pre><b>-----BEGIN PRIVATE KEY-----</b>\n<i>" + KEY_LINE + "</i></pre>";

        assertThatThrownBy(() -> selection(Map.of()).extract("a.html", page.getBytes(UTF_8)))
                .hasMessageContaining("private key");
    }

    @Test
    void shouldSkipAnArchiveThatHoldsASecret() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("deploy/secrets.yaml"));
            zip.write("password: open sesame".getBytes(UTF_8));
        }

        assertThatThrownBy(() -> selection(Map.of()).extract("a.zip", bytes.toByteArray()))
                .hasMessageContaining("suggests a secret");
        assertThat(selection(Map.of("skip-secrets", false))
                        .extract("a.zip", bytes.toByteArray())
                        .text())
                .contains("open sesame");
    }

    @Test
    void shouldTakeAManualThatOnlySpeaksOfKeys() throws IOException {
        String manual = "# Keys\n\nThe file starts with -----BEGIN PRIVATE KEY----- and a line such as " + KEY_LINE;

        assertThat(selection(Map.of()).extract("a.md", manual.getBytes(UTF_8)).title())
                .isEqualTo("Keys");
    }

    @Test
    void shouldRefuseSettingsThatWouldQuietlyTakeEverything() {
        assertThatThrownBy(() -> selection(Map.of("include", "")))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("'include' names no file");
        assertThatThrownBy(() -> selection(Map.of("exclude", List.of("#hr"))))
                .hasMessage("'exclude' holds '#hr', which is not a pattern");
    }

    private Optional<String> reason(Map<String, ?> settings, String id) throws IOException {
        return selection(settings)
                .in(path -> ignoreFiles.getOrDefault(path, new byte[0]))
                .reasonToSkip(id.replaceFirst("/$", ""), id.endsWith("/"));
    }

    private static FileSelection selection(Map<String, ?> settings) {
        return new FileSelection(Section.of(settings, Map.of()), EXTRACTOR);
    }
}
