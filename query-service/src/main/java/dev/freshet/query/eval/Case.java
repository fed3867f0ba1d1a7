package dev.freshet.query.eval;

import dev.freshet.query.answer.Question;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A question with what is expected of it.
 *
 * @param relevant each expected document's grade, by its id or by {@code source/id}
 * @param phrases the answer should hold one from each list
 * @param answer for a model to compare with
 * @param history the conversation before it
 * @param after a question to ask first, whose answer is then the history
 */
public record Case(
        String id,
        String question,
        boolean answerable,
        Map<String, Integer> relevant,
        List<List<String>> phrases,
        Optional<String> answer,
        List<Question.Turn> history,
        Optional<String> after) {
    public static Case unanswerable(String id, String question) {
        return new Case(id, question, false, Map.of(), List.of(), Optional.empty(), List.of(), Optional.empty());
    }

    boolean standsAlone() {
        return history.isEmpty() && after.isEmpty();
    }

    int gradeOf(EvalTarget.Ref document) {
        return relevant.getOrDefault(document.source() + "/" + document.id(), relevant.getOrDefault(document.id(), 0));
    }
}
