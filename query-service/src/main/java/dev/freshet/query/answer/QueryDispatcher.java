package dev.freshet.query.answer;

import dev.freshet.query.insights.SearchLog;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Enquiry;
import java.time.Duration;
import java.util.UUID;

/** Where every door brings its searches and questions, so that each is answered and logged alike. Thread-safe. */
public record QueryDispatcher(Retriever retriever, Answerer answerer, SearchLog log) {

    /**
     * How a request came.
     *
     * @param logged false for what would only blur the insights, such as each keystroke of a search
     */
    public record Visit(String door, String workspace, boolean logged) {}

    /** @param id names the answer in clicks */
    public record Reply(String id, Answer answer) {}

    public Retrieval search(Query query, Visit visit) {
        long began = System.nanoTime();
        Retrieval found = retriever.search(query);
        if (visit.logged()) {
            log.add(enquiry(query.text(), visit, began)
                    .setQuestion(false)
                    .setSucceeded(found.matched() && !found.passages().isEmpty())
                    .build());
        }
        return found;
    }

    public Reply ask(Question question, Visit visit, AnswerListener listener) {
        long began = System.nanoTime();
        Answer answer = answerer.answer(question, listener);
        Enquiry enquiry = enquiry(question.text(), visit, began)
                .setQuestion(true)
                .setSucceeded(answer.answered())
                .setCached(answer.usage().cached())
                .setInputTokens(answer.usage().inputTokens())
                .setOutputTokens(answer.usage().outputTokens())
                .setCitedDocuments(answer.citations().stream()
                        .map(citation ->
                                DocumentKey.of(citation.passage().getInfo()).toString())
                        .distinct()
                        .toList())
                .build();
        if (visit.logged()) {
            log.add(enquiry);
        }
        return new Reply(enquiry.getId(), answer);
    }

    private static Enquiry.Builder enquiry(String text, Visit visit, long began) {
        return Enquiry.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setWorkspace(visit.workspace())
                .setDoor(visit.door())
                .setText(Limits.cut(text, SearchLog.TEXT_BYTES))
                .setMillis((int) Duration.ofNanos(System.nanoTime() - began).toMillis());
    }
}
