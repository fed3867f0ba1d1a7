package dev.freshet.query.answer;

import java.util.List;
import java.util.regex.Pattern;

/** Takes a question apart where it asks several things: "What changed, and who approved it?" */
final class Clauses {
    private static final int MOST = 4;
    private static final String WH = "(?:what|which|who|when|where|why|how)\\b";
    private static final String OPENER = "(?:" + WH + "|(?:is|are|was|were|do|does|did|has|have|can|should)\\b)";
    private static final Pattern ASKS = Pattern.compile("(?i)\\s*" + OPENER);
    private static final Pattern JOINT = Pattern.compile("(?i)[,;?] ?(?:and )?(?=" + OPENER + ")| and (?=" + WH + ")");

    private Clauses() {}

    /** The first gives the subject. A question that opens with a condition, as "If I am ill, …" does, stays whole. */
    static List<String> of(String question) {
        return opensAsQuestion(question) ? List.of(JOINT.split(question, MOST)) : List.of(question);
    }

    static boolean opensAsQuestion(String text) {
        return ASKS.matcher(text).lookingAt();
    }
}
