package dev.freshet.query.answer;

import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.Evidence;
import dev.freshet.query.search.Hit;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a question into searches. Thread-safe. */
record QuestionRetriever(Retriever retriever) {

    /** @param rewordings other ways to ask it. The one with the strongest evidence leads, and all add passages. */
    RetrievedContext research(Question question, List<String> rewordings) {
        List<String> clauses = Clauses.of(question.text());
        List<RetrievedContext> attempts = Stream.concat(
                        Stream.of(ofSubject(clauses.get(0), question)),
                        rewordings.stream()
                                .map(text ->
                                        search(question.search().withText(text).literally())))
                .sorted(Comparator.comparingDouble(
                        attempt -> -attempt.evidence().confidence()))
                .toList();
        RetrievedContext best = attempts.get(0);
        Retrieval main = best.main();
        Stream<RetrievedContext.Lead> ofClauses =
                clauses.stream().skip(1).flatMap(clause -> lead(clause, main, question).stream());
        Stream<RetrievedContext.Lead> ofRewordings = attempts.stream()
                .skip(1)
                .filter(attempt -> attempt.evidence().isEnough())
                .map(attempt -> new RetrievedContext.Lead(
                        attempt.main().text(), attempt.main().passages().get(0)));
        return new RetrievedContext(
                main, best.evidence(), Stream.concat(ofClauses, ofRewordings).toList());
    }

    private RetrievedContext ofSubject(String asked, Question question) {
        Query alone = question.search().withText(asked);
        Optional<String> context = FollowUps.contextOf(asked, question.history());
        if (context.isEmpty()) {
            return search(alone);
        }
        // The earlier question is still answerable, and must not lend its evidence to a new one that is not.
        RetrievedContext together = search(alone.withText(asked + " " + context.get()));
        AskedTerms own = new AskedTerms(asked, together.main().passages());
        boolean addressed =
                own.count() == 0 || together.main().passages().stream().anyMatch(passage -> own.coveredBy(passage) > 0);
        if (addressed && together.evidence().isEnough()) {
            return together;
        }
        RetrievedContext apart = search(alone);
        return addressed && !apart.evidence().isEnough() ? together : apart;
    }

    private RetrievedContext search(Query query) {
        Retrieval found = retriever.search(query);
        return new RetrievedContext(found, Evidence.of(found), List.of());
    }

    /** A later clause is about the first one's subject, so its passage must have something of both. */
    private Optional<RetrievedContext.Lead> lead(String clause, Retrieval subject, Question question) {
        String sought = clause + " " + subject.text();
        List<Hit> found =
                retriever.search(question.search().withText(sought).literally()).passages();
        AskedTerms ofClause = new AskedTerms(clause, found);
        AskedTerms ofSubject = new AskedTerms(subject.text(), found);
        return found.stream()
                .filter(passage -> ofClause.coveredBy(passage) > 0 && ofSubject.coveredBy(passage) > 0)
                .max(Comparator.comparingDouble(ofClause::coveredBy))
                .map(passage -> new RetrievedContext.Lead(sought, passage));
    }
}
