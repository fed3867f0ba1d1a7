package dev.freshet.query.answer;

import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.search.Query;
import dev.freshet.schemas.Limits;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A question, with the conversation before it.
 *
 * @param search the question's text, already narrowed to what its asker may read
 */
public record Question(Query search, List<Turn> history) {
    private static final int MAX_TURNS = 100;
    private static final Map<String, Boolean> FROM_ASKER = Map.of("user", true, "assistant", false);

    public record Turn(boolean fromAsker, String text) {}

    public static Question of(String text, ReadScope scope) {
        return new Question(Query.of(text, Query.DEFAULT_LIMIT, scope), List.of());
    }

    /** Reads the field {@code history}. */
    public static List<Turn> historyIn(Fields body) {
        List<Fields> history = body.objects("history");
        if (history.size() > MAX_TURNS) {
            throw body.invalid("history", "has more than " + MAX_TURNS + " turns");
        }
        return history.stream().flatMap(Question::turns).toList();
    }

    /** A message with a role and content, or a question with its answer. */
    private static Stream<Turn> turns(Fields entry) {
        if (entry.string("question").isPresent()) {
            return Stream.concat(
                    Stream.of(turn(true, entry.required("question"))),
                    entry.string("answer").map(answer -> turn(false, answer)).stream());
        }
        boolean fromAsker = entry.choice("role", FROM_ASKER).orElseThrow(() -> entry.invalid("role", "is required"));
        return Stream.of(turn(fromAsker, entry.required("content")));
    }

    private static Turn turn(boolean fromAsker, String text) {
        return new Turn(fromAsker, Limits.cut(text, Query.MAX_CHARS));
    }

    public String text() {
        return search.text();
    }
}
