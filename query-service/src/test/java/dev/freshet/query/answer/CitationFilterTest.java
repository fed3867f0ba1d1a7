package dev.freshet.query.answer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CitationFilterTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ten days [1].                   | Ten days [1].
            Ten days [7].                   | Ten days.
            Ten days[0][2] off              | Ten days[2] off
            Both [1, 9, 2] and [2-5]        | Both [1][2] and [2][3]
            Odd 【2】 [^1] [Passage 3]       | Odd [2] [1] [3]
            Huge [99999999999999999999]     | Huge
            Use `row[7]` [1]                | Use `row[7]` [1]
            A [link](x) and [unclosed [2]   | A [link](x) and [unclosed [2]
            Cut short [1                    | Cut short [1
            """)
    void shouldKeepOnlyMarksOfSuppliedPassagesHoweverTheTextIsSplit(String written, String expected) {
        for (int size = 1; size <= written.length(); size++) {
            StringBuilder streamed = new StringBuilder();
            CitationFilter marks = new CitationFilter(3, streamed::append);
            for (int start = 0; start < written.length(); start += size) {
                marks.accept(written.substring(start, Math.min(written.length(), start + size)));
            }
            assertThat(marks.finish()).isEqualTo(expected).isEqualTo(streamed.toString());
        }
    }

    @Test
    void shouldTakeNoIndexInABlockOfCodeForACitation() {
        CitationFilter marks = new CitationFilter(3, piece -> {});
        marks.accept("Run this [2]:\n```\nx = a[1]\ny = b[9]\n```\nDone [9].");

        assertThat(marks.finish()).isEqualTo("Run this [2]:\n```\nx = a[1]\ny = b[9]\n```\nDone.");
        assertThat(marks.claims()).containsOnlyKeys(2);
    }

    @Test
    void shouldDisarmADocumentsOwnMarksButNotItsCode() {
        assertThat(CitationFilter.disarm("Known.[1][2] See [3], row[4] and ` [5]`."))
                .isEqualTo("Known.(1)(2) See (3), row[4] and ` [5]`.");
    }
}
