package dev.freshet.chunker.split;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of place at which text can be cut, from the worst to the best. */
enum Boundary {
    CODE_POINT(0, "(?s)."),
    /** Inside a run with no spaces. */
    FRAGMENT(1, "(?s).{1,32}") {
        /** After a rare pair of characters, so that an insertion does not shift every later cut. */
        @Override
        int next(Matcher matcher, String text, int from, int to) {
            int limit = super.next(matcher, text, from, to);
            for (int at = from + 2; at < limit; at++) {
                int hash = (text.charAt(at - 2) * 31 + text.charAt(at - 1)) * 0x9E3779B9;
                if (hash >>> 28 == 0 && !Character.isLowSurrogate(text.charAt(at))) {
                    return at;
                }
            }
            return limit;
        }
    },
    WORD(2, "\\p{javaWhitespace}++"),
    CLAUSE(3, "[.,;:!?](?=\\s)|[，、；]"),
    /** But not before a line that only closes a fence or a bracket. */
    LINE(4, "(?:\\n|\\r(?!\\n))(?![ \\t]*+[`~})\\];,]{1,8}+[ \\t]*+(?:[\\r\\n]|\\z))"),
    /** But not after the number of a list item. */
    SENTENCE(5, "[.!?…](?<!\\s\\d\\.|\\s\\d\\d\\.|^\\d\\.)[\"'”’)\\]*_]{0,3}+(?=\\s++\\P{Ll})|[。！？।؟][」』）”]?+"),
    /** Between blocks that belong together, as the items of a list do. Only a parser finds these. */
    ITEM(6, "(?!)"),
    PARAGRAPH(7, "\\n[ \\t\\r]*+\\n|\\r[ \\t]*+\\r|\\f");

    /** The order in which to try them in prose, where a line break may be mere wrapping. */
    static final List<Boundary> OF_PROSE = List.of(PARAGRAPH, SENTENCE, LINE, CLAUSE, WORD, FRAGMENT, CODE_POINT);

    static final List<Boundary> OF_LINES = List.of(PARAGRAPH, LINE, CLAUSE, WORD, FRAGMENT, CODE_POINT);

    private final int strength;
    private final Pattern pattern;

    Boundary(int strength, String regex) {
        this.strength = strength;
        this.pattern = Pattern.compile(regex);
    }

    int strength() {
        return strength;
    }

    Matcher matcher(String text) {
        return pattern.matcher(text);
    }

    /** The first such place after {@code from}, or else {@code to}. */
    int next(Matcher matcher, String text, int from, int to) {
        return matcher.region(from, to).find() ? matcher.end() : to;
    }
}
