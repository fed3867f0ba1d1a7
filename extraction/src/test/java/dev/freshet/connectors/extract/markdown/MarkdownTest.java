package dev.freshet.connectors.extract.markdown;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.TooLargeException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownTest {
    private final Markdown out = new Markdown();

    @Test
    void shouldKeepTextFromBecomingMarkup() {
        out.paragraph("# not a heading\n1. not a list\n```\n---\n<b>*bold*</b> [a](b) &amp;");

        assertThat(out).hasToString("""
                \\# not a heading
                1\\. not a list
                \\`\\`\\`
                \\---
                \\<b>\\*bold\\*\\</b> [a\\](b) \\&amp;
                """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"max_poll_records", "COUNT(*)", "C:\\Users\\ann", "a < b & c", "2 * 3 * 4", "-5 or #1", "3.5"})
    void shouldLeaveAloneWhatIsNotMarkup(String text) {
        assertThat(out.paragraph(text)).hasToString(text + "\n");
    }

    @Test
    void shouldFenceCodeThatHasFences() {
        assertThat(out.code("md\n# x", "```\na\n```")).hasToString("````md#x\n```\na\n```\n````\n");
    }

    @Test
    void shouldKeepEachRowOnOneLine() {
        out.table(List.of(List.of("a|b"), List.of("x\ny", "z")));

        assertThat(out).hasToString("| a\\|b | |\n| --- | --- |\n| x y | z |\n");
    }

    @Test
    void shouldNestItemsByDepth() {
        out.item(0, "1.", "a").item(1, "•", "b").item(0, "2.", "c").endList().paragraph("d");

        assertThat(out).hasToString("1. a\n   - b\n2. c\n\nd\n");
    }

    @Test
    void shouldLinkOnlyToTheWebAndMail() {
        assertThat(Inline.link("a", "javascript:alert(1)")).isEqualTo("a");
        assertThat(Inline.link("a]", "https://example.com/x (1)")).isEqualTo("[a)](https://example.com/x%20%281%29)");
    }

    @Test
    void shouldMoveEmbeddedHeadingsDownButNotComments() {
        assertThat(out.embed("# A\n```\n# b\n```\n", 2)).hasToString("### A\n```\n# b\n```\n");
    }

    @Test
    void shouldStopAtTheLimitForADocument() {
        List<List<String>> rows = Collections.nCopies(1_000_000, List.of("x".repeat(10_000)));

        assertThatThrownBy(() -> out.table(rows))
                .isInstanceOf(TooLargeException.class)
                .hasMessageContaining("20 MiB");
    }
}
