package dev.freshet.query.answer;

import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import dev.freshet.schemas.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Turns one question into searches. */
record QuestionRetriever(Retriever retriever, Assessor assessor, Question question) {
    private static final int MOST_EARLIER = 3;
    private static final int EARLIER_BYTES = 300;

    /**
     * @param rewrite a chat model's version of a follow-up, which leads if it finds enough
     * @param rewordings other ways to ask it. The one with the strongest evidence leads, and all add passages.
     */
    RetrievedContext research(Optional<String> rewrite, List<String> rewordings) {
        List<String> clauses = Clauses.of(question.text());
        Optional<Reading> rewritten = rewrite.map(
                        text -> assessor.alone(search(text, false).correctedTo(null)))
                .filter(reading -> reading.evidence().isEnough());
        Reading subject = rewritten.isPresent() ? rewritten.get() : ofSubject(clauses.get(0));
        if (clauses.size() > 1 && !subject.evidence().isEnough()) {
            // What looked like a clause may have been part of the one thing asked.
            clauses = List.of(question.text());
            subject = ofSubject(question.text());
        }
        List<Reading> readings = new ArrayList<>(List.of(subject));
        rewordings.forEach(
                text -> readings.add(assessor.alone(search(text, false).correctedTo(null))));
        readings.sort(Comparator.comparingDouble(reading -> -reading.evidence().confidence()));
        Reading main = readings.remove(0);
        readings.removeIf(reading -> !reading.evidence().isEnough());
        clauses.stream().skip(1).forEach(clause -> ofClause(clause, main).ifPresent(readings::add));
        return new RetrievedContext(main, readings);
    }

    private Reading ofSubject(String asked) {
        Retrieval found = search(asked, true);
        String corrected = found.corrected();
        Retrieval alone =
                corrected == null ? found : found.correctedTo(question.text().replace(asked, corrected));
        return context()
                .map(earlier -> assessor.inContext(
                        alone, search(earlier + " " + (corrected == null ? asked : corrected), true), candidates() / 2))
                .orElseGet(() -> assessor.alone(alone));
    }

    /**
     * A later clause is about the first one's subject, so its passage should have terms of both. That comes before the
     * rerank model, which makes little of a fragment such as "and which table does it touch".
     */
    private Optional<Reading> ofClause(String clause, Reading subject) {
        Retrieval together = search(clause + " " + subject.search().text(), false);
        List<Hit> found =
                together.passages().stream().limit(Query.DEFAULT_LIMIT).toList();
        AskedTerms ofClause = new AskedTerms(clause, found);
        AskedTerms ofSubject = new AskedTerms(subject.search().text(), found);
        return found.stream()
                .filter(passage -> ofClause.coveredBy(passage) > 0 && ofSubject.coveredBy(passage) > 0)
                .max(Comparator.comparingDouble(ofClause::coveredBy))
                .map(passage -> new Candidate(passage, Evidence.of(passage, ofClause, together.background()), 0, 1))
                .map(lead -> new Reading(clause, together, List.of(lead)))
                .or(() -> Optional.of(assessor.inContext(search(clause, false), together, candidates() / 3))
                        .filter(reading -> reading.evidence().isEnough()));
    }

    /** The last question, after any before it that it turns out to have leant on. */
    private Optional<String> context() {
        List<String> asked = question.history().stream()
                .filter(Question.Turn::fromAsker)
                .map(turn -> Limits.cut(turn.text(), EARLIER_BYTES))
                .toList();
        int first = asked.size() - 1;
        while (first > 0
                && asked.size() - first < MOST_EARLIER
                && shareAPassage(asked.get(first - 1), asked.get(first))) {
            first--;
        }
        return first < 0 ? Optional.empty() : Optional.of(String.join(" ", asked.subList(first, asked.size())));
    }

    /** A question with terms enough to stand alone needs none before it, even on the same subject. */
    private boolean shareAPassage(String earlier, String later) {
        if (new AskedTerms(later, List.of()).isSpecific()) {
            return false;
        }
        List<Hit> found = retriever
                .search(new Query(
                        earlier + " " + later,
                        Query.Mode.KEYWORD,
                        3,
                        question.search().scope(),
                        false,
                        question.search().generation()))
                .passages();
        AskedTerms before = new AskedTerms(earlier, found);
        AskedTerms after = new AskedTerms(later, found);
        return after.count() == 0
                || found.stream()
                        .anyMatch(passage -> before.coveredBy(passage) >= 0.4 && after.coveredBy(passage) >= 0.5);
    }

    private Retrieval search(String text, boolean infer) {
        Query asked = question.search();
        Query query = new Query(
                text,
                asked.mode(),
                candidates(),
                asked.scope(),
                infer && asked.infer(),
                asked.generation(),
                false,
                asked.correct());
        return retriever.search(query);
    }

    private int candidates() {
        return Math.max(Query.DEFAULT_LIMIT, assessor.reranking().candidates());
    }
}
