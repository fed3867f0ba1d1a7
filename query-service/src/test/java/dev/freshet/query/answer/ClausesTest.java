package dev.freshet.query.answer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClausesTest {
    @Test
    void shouldSplitAQuestionThatAsksSeveralThings() {
        assertThat(Clauses.of("Who owns billing, is it on call, and where are its runbooks?"))
                .containsExactly("Who owns billing", "is it on call", "where are its runbooks?");
        assertThat(Clauses.of("When is payday? How is it paid?")).containsExactly("When is payday", "How is it paid?");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "If I am ill, how do I ask for leave?",
                "What are the terms and conditions?",
                "Which of tea, coffee and water is free?"
            })
    void shouldLeaveOneQuestionWhole(String question) {
        assertThat(Clauses.of(question)).containsExactly(question);
    }
}
