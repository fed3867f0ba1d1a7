package dev.freshet.extraction.markup;

import static dev.freshet.extraction.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkupTest {
    @Test
    void shouldKeepAnExponentInReStructuredText() {
        assertThat(read("a.rst", "10\\ :sup:`6` cells").text()).isEqualTo("10^6 cells\n");
    }

    @Test
    void shouldLiftFrontMatterAndKeepLineNumbers() {
        Content content = read("a.md", """
                ---
                title: "Leave: the rules"
                authors: [Ann, {name: Bo}]
                date: 2024-03-01
                updated: 01/02/2024
                tags:
                  - hr
                  - no
                owner: {team: people}
                ---
                # Heading\s
                """);

        assertThat(content.text()).isEqualTo("# Heading \n");
        assertThat(content.firstLine()).isEqualTo(11);
        assertThat(content.title()).isEqualTo("Leave: the rules");
        assertThat(content.authors()).containsExactly("Ann", "Bo");
        assertThat(content.createdAt()).isEqualTo("2024-03-01T00:00:00Z");
        assertThat(content.metadata())
                .isEqualTo(Map.of(
                        "updated",
                        List.of("01/02/2024"),
                        "tags",
                        List.of("hr", "no"),
                        "owner.team",
                        List.of("people")));
    }

    @Test
    void shouldLiftTomlFrontMatter() {
        Content content = read("a.md", "+++\ntitle = \"Leave\"\ntags = [\"a\", \"b\"]\n+++\nText");

        assertThat(content.title()).isEqualTo("Leave");
        assertThat(content.metadata()).containsEntry("tags", List.of("a", "b"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"---\ntitle: [open\n---\nText", "---\nJust words\n---\nText", "---\ntitle: A\nText"})
    void shouldKeepBrokenFrontMatterAsText(String text) {
        Content content = read("docs/a.md", text);

        assertThat(content.text()).isEqualTo(text);
        assertThat(content.firstLine()).isEqualTo(1);
        assertThat(content.title()).isEqualTo("a.md");
    }

    @Test
    void shouldTakeTheTitleFromAHeadingOutsideCode() {
        assertThat(read("a.md", "```\n# comment\n```\n# The `leave` [rules](x) {#top}\n")
                        .title())
                .isEqualTo("The leave rules");
        assertThat(read("a.md", "Leave\n=====\n").title()).isEqualTo("Leave");
    }

    @Test
    void shouldConvertAsciiDoc() {
        Content content = read("a.adoc", """
                = Guide
                :product: Freshet

                // A comment
                == Run {product}

                . First
                . Second

                [source,sh]
                ----
                == not a heading
                ----

                [cols="1,2"]
                |===
                |Key
                |Meaning

                |port |Where it
                listens
                |===
                """);

        assertThat(content.title()).isEqualTo("Guide");
        assertThat(content.text()).isEqualTo("""
                # Guide

                ## Run Freshet

                1. First
                2. Second

                ```sh
                == not a heading
                ```

                | Key | Meaning |
                | --- | --- |
                | port | Where it listens |
                """);
    }

    @Test
    void shouldConvertReStructuredText() {
        Content content = read("a.rst", """
                =====
                Guide
                =====

                .. _label:

                Run
                ---

                - Call :func:`start`
                  with ``--port``::

                    # comment

                .. note:: It waits.

                ====  =======
                Key   Meaning
                ====  =======
                port  Where it
                      listens
                ====  =======

                +---+---+
                | a | b |
                +===+===+
                | 1 | 2 |
                +---+---+
                """);

        assertThat(content.title()).isEqualTo("Guide");
        assertThat(content.text()).isEqualTo("""
                # Guide

                ## Run

                - Call `start`
                  with `--port`:

                  ```
                  # comment
                  ```

                note: It waits.

                | Key | Meaning |
                | --- | --- |
                | port | Where it listens |

                | a | b |
                | --- | --- |
                | 1 | 2 |
                """);
    }
}
