package dev.freshet.query.answer;

import dev.freshet.index.ReadScope;
import dev.freshet.query.search.Query;
import java.util.List;

/**
 * A question, with the conversation before it.
 *
 * @param search the question's text, already narrowed to what its asker may read
 */
public record Question(Query search, List<Turn> history) {
    public static final int MAX_TURNS = 100;

    public record Turn(boolean fromAsker, String text) {}

    public static Question of(String text, ReadScope scope) {
        return new Question(Query.of(text, Query.DEFAULT_LIMIT, scope), List.of());
    }

    public String text() {
        return search.text();
    }
}
