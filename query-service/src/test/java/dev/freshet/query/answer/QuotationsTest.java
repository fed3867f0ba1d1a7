package dev.freshet.query.answer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QuotationsTest {
    @Test
    void shouldGiveSentencesItemsRowsAndCodeVerbatimAndNoMarkup() {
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
                # Shows it. All of it.
                leave --show
                ```
                """;

        assertThat(Quotations.of(text, false))
                .allSatisfy(quotation -> assertThat(text).contains(quotation.text()))
                .extracting(Quotations.Quotation::shown)
                .containsExactly(
                        "You get 30 days.",
                        "Ask Dr. Lee, your\nmanager, first.",
                        "- Sick leave is apart",
                        "- So is jury duty",
                        "| Kind | Days |\n| --- | --- |\n| Parental. Paid | 90 |",
                        "```sh\n# Shows it. All of it.\nleave --show\n```");
    }

    @Test
    void shouldKeepStepsTogetherWithWhatIntroducesThem() {
        String steps = "1. Open the vault. Wait.\n2. Turn the key.\n\n   It clicks.\n3. Leave.";

        assertThat(Quotations.of("To rotate a key:\n\n" + steps + "\n\nThat is all.", true))
                .extracting(Quotations.Quotation::text)
                .containsExactly("To rotate a key:\n\n" + steps, steps, "That is all.");
    }
}
