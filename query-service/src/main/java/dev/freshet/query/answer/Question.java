package dev.freshet.query.answer;

import dev.freshet.index.Scope;
import java.util.List;

/** A question, already narrowed to what its asker may read, with the conversation before it. */
public record Question(String text, List<Turn> history, Scope scope) {
    public static final int MAX_TURNS = 100;

    public record Turn(boolean fromAsker, String text) {}
}
