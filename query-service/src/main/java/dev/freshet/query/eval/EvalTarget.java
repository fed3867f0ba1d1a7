package dev.freshet.query.eval;

import dev.freshet.query.answer.Question;
import java.util.List;
import java.util.Optional;

/** What is being measured: an instance over HTTP, or a generation in this process. */
public interface EvalTarget {
    /** Enough passages for ten different documents. */
    int PASSAGES = 50;

    record Ref(String source, String id) {}

    record Reply(boolean answered, String text, List<Ref> cited) {}

    /** The document of each passage that is found, best first. */
    List<Ref> search(String query);

    Reply ask(String question, List<Question.Turn> history);

    /** Whether a chat model finds that an answer says what the expected one does. Empty without a model's verdict. */
    Optional<Boolean> judge(String question, String expected, String given);
}
