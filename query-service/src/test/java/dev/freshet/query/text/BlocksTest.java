package dev.freshet.query.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BlocksTest {
    @Test
    void shouldGiveWholeParagraphsListsRowsAndCode() {
        String text = """
                ## Leave
                You get 30 days. Ask Dr. Lee, your
                manager, first.

                <!-- <ul> -->

                - Sick leave is apart
                - So is jury duty

                | Kind | Days |
                | --- | --- |
                | Parental. Paid | 90 |

                ```sh
                # Shows it.

                leave --show
                ```
                <table><tr><th>Site</th><th>Days</th></tr>
                <tr><td>Oslo</td>

                <td>25</td></tr></table>
                """;

        assertThat(Blocks.of(text))
                .extracting(Blocks.Block::readable)
                .containsExactly(
                        "You get 30 days. Ask Dr. Lee, your\nmanager, first.",
                        "- Sick leave is apart\n- So is jury duty",
                        "| Kind | Days |\n| --- | --- |\n| Parental. Paid | 90 |",
                        "```sh\n# Shows it.\n\nleave --show\n```",
                        "| Site | Days |\n| --- | --- |\n| Oslo | 25 |");
    }

    @Test
    void shouldKeepStepsTogetherWithWhatIntroducesThem() {
        String steps = "To rotate a key:\n\n1. Open the vault.\n\n   It clicks.\n\n```\nturn\n```\n\n2. Leave.";

        assertThat(Blocks.of(steps + "\n\nThat is all."))
                .extracting(Blocks.Block::text)
                .containsExactly(steps, "That is all.");
    }

    @Test
    void shouldQuoteAnyTextVerbatim() {
        List<String> parts = List.of(
                "word ",
                "\n",
                "\n\n",
                "  ",
                "- ",
                "1. ",
                "| a |",
                "|---|",
                "```",
                "`",
                "# ",
                ":",
                "<tr>",
                "<td>",
                "</tr>",
                "<th>",
                "<ol>",
                "</ol>",
                "<li>",
                "<a href=\"",
                "\"",
                ">",
                "<!--",
                "-->",
                "{%",
                "%}",
                "{{",
                "}}",
                "[",
                "](",
                ")",
                "$1",
                "\\",
                "\r\n");
        Random random = new Random(17);
        for (int run = 0; run < 3000; run++) {
            String text = random.ints(25, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());

            assertThat(Blocks.of(text)).allSatisfy(block -> {
                assertThat(text.substring(block.start(), block.end())).isEqualTo(block.text());
                assertThat(block.readable()).doesNotContain("\uFFFF");
            });
        }
    }
}
