package dev.freshet.query.eval;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A question with what is expected of it.
 *
 * @param relevant each expected document's grade, by its id or by {@code source/id}
 * @param phrases the answer should hold one from each list
 * @param answer for a model to compare with
 */
public record Case(
        String id,
        String question,
        boolean answerable,
        Map<String, Integer> relevant,
        List<List<String>> phrases,
        Optional<String> answer) {
    public static Case unanswerable(String id, String question) {
        return new Case(id, question, false, Map.of(), List.of(), Optional.empty());
    }

    int gradeOf(EvalTarget.Ref document) {
        return relevant.getOrDefault(document.source() + "/" + document.id(), relevant.getOrDefault(document.id(), 0));
    }
}
