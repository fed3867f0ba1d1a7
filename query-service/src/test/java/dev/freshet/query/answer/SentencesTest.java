package dev.freshet.query.answer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SentencesTest {
    @Test
    void shouldGiveSentencesItemsAndRowsVerbatimAndNoMarkup() {
        String text = """
                ## Leave
                You get 30 days. Ask your
                manager first.

                - Sick leave is apart
                - So is jury duty

                | Kind | Days |
                | --- | --- |
                | Parental | 90 |

                ```sh
                leave --show
                ```
                """;

        assertThat(Sentences.of(text))
                .containsExactly(
                        "You get 30 days.",
                        "Ask your\nmanager first.",
                        "- Sick leave is apart",
                        "- So is jury duty",
                        "| Kind | Days |",
                        "| Parental | 90 |",
                        "leave --show");
    }
}
