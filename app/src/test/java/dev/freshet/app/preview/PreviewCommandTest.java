package dev.freshet.app.preview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.app.Freshet;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class PreviewCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private int preview(String... arguments) {
        return Freshet.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of("preview"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @Test
    void shouldShowAttributesTextAndChunks() throws IOException {
        assertThat(preview(file("a.md", "---\ntitle: Leave\ntags: [hr, pay]\n---\n# Sick days\n\n  Stay at home.\n")))
                .isZero();

        assertThat(out.toString()).isEqualToNormalizingNewlines("""
                title: Leave
                type: document
                metadata.tags: hr, pay

                === Text

                # Sick days

                  Stay at home.

                === 1 chunk, 11 tokens

                --- 1 · Sick days · lines 5-7 · 11 tokens
                # Sick days

                  Stay at home.
                """);
    }

    @Test
    void shouldNameWhatIsNotRead() throws IOException {
        assertThat(preview(file("a.rtf", "{\\rtf1{\\header Draft}Stay at home.}")))
                .isZero();

        assertThat(out.toString()).contains("metadata.unread-parts: headers and footers");
        assertThat(err.toString()).contains("Not read: headers and footers");
    }

    @Test
    void shouldFollowTheConfigurationWithoutItsSecrets() throws IOException {
        String config = file("freshet.yaml", """
                chunker: {max-tokens: 40}
                extraction: {encoding: koi8-r}
                embedding: {api-key: "${UNSET_KEY}"}
                sources: {billing: {type: postgres, password: "${UNSET_PASSWORD}"}}
                """);
        Path table = Files.write(folder.resolve("a.csv"), ("city;desks\n" + "Я;4\n".repeat(400)).getBytes("KOI8-R"));

        assertThat(preview("--json", "--config", config, table.toString())).isZero();

        JsonNode chunks = JsonMapper.shared().readTree(out.toString()).path("chunks");
        assertThat(chunks.valueStream()).hasSizeGreaterThan(50).allSatisfy(chunk -> {
            assertThat(chunk.path("text").asString()).startsWith("| city | desks |\n| --- | --- |\n| Я | 4 |");
            assertThat(chunk.path("tokens").asInt()).isBetween(1, 40);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"--json=false", "--json"})
    void shouldNotLetADocumentControlTheTerminal(String format) throws IOException {
        assertThat(preview(format, file("a.md", "# A\u001b]0;title\u009b\n\nB\u202e $1\n")))
                .isZero();

        assertThat(out.toString()).contains("$1").doesNotContain("\u001b", "\u009b", "\u202e");
    }

    @Test
    void shouldFailWithOneLineForEachCause() throws IOException {
        assertThat(preview(file("empty.md", ""))).isOne();
        assertThat(preview(file("cut.pdf", "%PDF-1.7\n"))).isOne();
        assertThat(preview(folder.resolve("absent").toString())).isOne();
        assertThat(preview("--config", file("c.yaml", "chunker: {max-token: 9}"), file("a.md", "A")))
                .isOne();

        assertThat(out.toString()).isEmpty();
        assertThat(err.toString().replace(folder + File.separator, "").lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("freshet: empty.md: The file is empty"),
                        line -> assertThat(line)
                                .isEqualTo("freshet: cut.pdf: The PDF is incomplete: it has no end mark"),
                        line -> assertThat(line).isEqualTo("freshet: absent: There is no such file"),
                        line -> assertThat(line).contains("'chunker.max-token'"));
    }
}
