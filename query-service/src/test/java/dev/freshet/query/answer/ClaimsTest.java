package dev.freshet.query.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimsTest {
    private static final List<String> PASSAGES = List.of(
            "You get six sessions, worth $1,200.50, in 3-5 days. Claim by April 30, 2024, before 7pm on Friday.",
            "PAY-123 raised max_retries to 12 in version 2.4.1, on 2023-03-05. Write to ops@example.com.");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            You get 6 sessions worth 1200.5 dollars in three to five days [1].        | ''
            Claim by 30 April 2024, by 7:00 pm on Friday [1].                         | ''
            It became twelve on March 5, 2023, with PAY-123 and `max_retries` [2].    | ''
            Six sessions, and 12 retries [1][2]. One more thing, e.g. long-term care. | ''
            1. Mail ops@example.com about 2.4.1. [2]                                  | ''
            You get eight sessions in 3-7 weeks, or 120 [1].                          | 120 eight
            You get 12 sessions [1]. There are 12 retries [2].                        | 12
            There are six.[1] There are six retries.[2]                               | six
            Claim by April 3 or on Monday [1].                                        | April 3 Monday
            See PAY-124, max_retry and 2.4.2, of 2023-05-03 [2].                      | 2023-05-03 PAY-124 max_retry 2.4.2
            It takes 40 days. So says the page [1].                                   | 40
            """)
    void shouldFlagWhatTheCitedPassageDoesNotHave(String answer, String flagged) {
        assertThat(Claims.unsupported(answer, PASSAGES).stream()
                        .map(Answer.Unsupported::text)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(flagged);
    }
}
