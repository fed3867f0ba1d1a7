package dev.freshet.chunker.split;

import static dev.freshet.chunker.split.Fixtures.STRUCTURE;
import static dev.freshet.chunker.split.Fixtures.TOKENS;
import static dev.freshet.chunker.split.Fixtures.document;
import static dev.freshet.chunker.split.Fixtures.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.OutlineEntry;
import dev.freshet.schemas.avro.Syntax;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructureChunkerTest {
    private static final String BODY = "This says enough to stand alone.";
    private static final String HEADER = "| Plan | Price |\n|---|---|\n";

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void shouldGiveEachSectionItsPathInPlainText(String lineBreak) {
        String text = """
                \uFEFF---
                title: Guide
                # a comment
                ---
                Guide
                =====
                %1$s
                ## The *[fast](https://example.com)* `way` &amp; more {#fast}
                ```sh
                # not a heading
                ```
                > # Nor is this

                Next
                ----
                %1$s
                """.formatted(BODY).replace("\n", lineBreak);

        assertThat(split(text))
                .extracting(Passage::section)
                .containsExactly(
                        List.of(), List.of("Guide"), List.of("Guide", "The fast way & more"), List.of("Guide", "Next"));
    }

    @Test
    void shouldKeepHeadingsWithTheTextBeneathThem() {
        List<Passage> passages = split("# Guide\n\n## Leave\n\n" + (BODY + " ").repeat(100));

        assertThat(passages.get(0).text()).startsWith("# Guide\n\n## Leave\n\n" + BODY);
        assertThat(passages).hasSizeGreaterThan(2).allSatisfy(passage -> {
            assertThat(passage.section()).containsExactly("Guide", "Leave");
            assertThat(passage.text()).endsWith(BODY);
        });
    }

    @Test
    void shouldMergeStubsUnderTheirParentButKeepAShortSectionThatSaysSomething() {
        assertThat(split("# Guide\n## Pay\nTBD\n## Leave\nNone.\n## Refunds\nRefunds take five days.\n## Port\n80"))
                .extracting(Passage::section, Passage::text)
                .containsExactly(
                        tuple(List.of("Guide"), "# Guide\n## Pay\nTBD\n## Leave\nNone."),
                        tuple(List.of("Guide", "Refunds"), "## Refunds\nRefunds take five days."),
                        tuple(List.of("Guide", "Port"), "## Port\n80"));
    }

    @Test
    void shouldMergeALongListOfShortSections() {
        List<Passage> passages = split("# Glossary\n" + times(200, i -> "## Term " + i + "\n" + BODY + "\n"));

        assertThat(passages).hasSizeLessThan(30);
        assertThat(passages)
                .filteredOn(passage -> passage.section().size() == 2)
                .hasSizeLessThan(3);
    }

    @Test
    void shouldKeepABlockWholeOnlyIfTheModelIsKnownToTakeIt() {
        String text = "## Prices\n\n" + HEADER + rows(50).strip();
        assertThat(TOKENS.count(text)).isBetween(300, 490);

        assertThat(split(text)).extracting(Passage::text).containsExactly(text);
        assertThat(Chunkers.create(Chunkers.DEFAULTS, Fixtures.UNKNOWN_MODEL).split(document(text)))
                .hasSizeGreaterThan(1);
    }

    @Test
    void shouldSplitALongTableAtRowsAndRepeatItsHeader() {
        List<Passage> passages = split(HEADER + rows(5000) + "\n# After\n" + BODY);

        assertThat(passages.get(passages.size() - 1).section()).containsExactly("After");
        assertThat(passages.subList(0, passages.size() - 1))
                .hasSizeGreaterThan(100)
                .allSatisfy(passage -> assertThat(passage.text())
                        .startsWith(HEADER + "| plan ")
                        .endsWith(" euros |"));
    }

    @Test
    void shouldSplitLongCodeAtLinesAndRepeatItsFence() {
        List<Passage> passages =
                split("```python\n" + times(5000, i -> "  # step " + i + "\n") + "```\n# After\n" + BODY);

        assertThat(passages.get(passages.size() - 1).section()).containsExactly("After");
        assertThat(passages.subList(0, passages.size() - 1))
                .hasSizeGreaterThan(50)
                .allSatisfy(passage -> {
                    assertThat(passage.text()).startsWith("```python\n  # step ");
                    assertThat(passage.section()).isEmpty();
                });
    }

    @Test
    void shouldSeeNoHeadingsInLongCodeInsideAList() {
        String text = "- Run:\n  ```\n" + "  # comment\n".repeat(5000) + "  ```\n\n# After\n" + BODY;

        assertThat(split(text).stream().map(Passage::section).distinct()).containsExactly(List.of(), List.of("After"));
    }

    @Test
    void shouldStopStartingSectionsAtTheLimit() {
        List<Passage> passages = split("# a\n".repeat(100_001) + "# b\n" + BODY);

        assertThat(passages.get(passages.size() - 1).text()).endsWith(BODY);
        assertThat(passages.get(passages.size() - 1).section()).isEmpty();
    }

    @Test
    void shouldFindEverySectionOfALongDocument() {
        String body = BODY.repeat(4) + "\n\n```\n# comment\n\n# comment\n```\n\n";

        assertThat(split(times(1000, i -> "Part " + i + "\n---\n" + body)))
                .extracting(passage -> String.join(">", passage.section()))
                .containsExactly(times(1000, i -> "Part " + i + "\n").split("\n"));
    }

    @Test
    void shouldReadNoMarkdownInPlainText() {
        Document document = Document.newBuilder(document("# Not a heading\n" + BODY))
                .setSyntax(Syntax.PLAIN)
                .build();

        assertThat(STRUCTURE.split(document)).extracting(Passage::section).containsExactly(List.of());
    }

    @Test
    void shouldSplitCodeAtBlankLinesAndKeepItsIndentation() {
        Document document = Document.newBuilder(
                        document(times(60, i -> "    def f" + i + "():\n        return " + i + "\n\n")))
                .setSyntax(Syntax.CODE)
                .build();

        assertThat(STRUCTURE.split(document))
                .hasSizeGreaterThan(1)
                .allSatisfy(passage -> assertThat(passage.text()).startsWith("    def f"));
    }

    @Test
    void shouldTakeSectionsFromAnOutline() {
        Document document = Document.newBuilder(document("a: 1\nb: 2\n# c\nd: 3"))
                .setOutline(
                        List.of(new OutlineEntry(0, List.of("flags", "a")), new OutlineEntry(5, List.of("flags", "b"))))
                .build();

        assertThat(STRUCTURE.split(document))
                .extracting(Passage::section, Passage::text)
                .containsExactly(tuple(List.of("flags", "a"), "a: 1"), tuple(List.of("flags", "b"), "b: 2\n# c\nd: 3"));
    }

    @Test
    void shouldBreakAtPages() {
        Document document = Document.newBuilder(document("One page ends\nand the next starts.\n\nA third."))
                .setPageOffsets(List.of(0, 14, 36, 36))
                .build();

        assertThat(STRUCTURE.split(document))
                .extracting(Passage::text)
                .containsExactly("One page ends", "and the next starts.", "A third.");
    }

    private static String rows(int count) {
        return times(count, i -> "| plan " + i + " | " + i + " euros |\n");
    }

    private static List<Passage> split(String text) {
        return STRUCTURE.split(document(text));
    }
}
