package dev.freshet.extraction.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A section of a number format that has words in it. POI drops their quotes and then obeys them, so that a quoted
 * percent sign multiplies by a hundred. So it is given the digits alone, and the words are put back around them.
 *
 * @param inner the words that stand between digits, by how many digits follow them
 */
record NumberPattern(String before, String digits, Map<Integer, String> inner, String after) {
    private static final Pattern TOKEN =
            Pattern.compile("(?i)\"([^\"]*+)\"|\\\\(.)|\\[\\$([^\\]-]*+)[^\\]]*+]|\\[[^\\]]*+]|[_*].|General|E[+-]|.");
    private static final Pattern DIGITS = Pattern.compile("(?i)[0#?.,/1-9]|General|E[+-]");

    /** None for a format that POI is left with: one without words, or with a condition. */
    static List<NumberPattern> sectionsOf(String format) {
        if (!format.matches(".*(?:[\"\\\\]|\\[\\$|;;).*") || format.matches(".*\\[[<>=].*")) {
            return List.of();
        }
        List<List<MatchResult>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        TOKEN.matcher(format).results().forEach(token -> {
            if (token.group().equals(";")) {
                sections.add(new ArrayList<>());
            } else {
                sections.get(sections.size() - 1).add(token);
            }
        });
        return sections.stream().map(NumberPattern::of).toList();
    }

    /** The text of its quoted and escaped parts is replaced, and the rest is kept. */
    static String mapWords(String format, UnaryOperator<String> replacement) {
        return TOKEN.matcher(format)
                .replaceAll(token -> Matcher.quoteReplacement(
                        token.group(1) == null && token.group(2) == null
                                ? token.group()
                                : replacement.apply(wordsOf(token))));
    }

    private static NumberPattern of(List<MatchResult> tokens) {
        StringBuilder digits = new StringBuilder();
        StringBuilder words = new StringBuilder();
        Map<Integer, String> byOffset = new HashMap<>();
        String before = "";
        int percents = 0;
        for (MatchResult token : tokens) {
            percents += token.group().equals("%") ? 1 : 0;
            if (!DIGITS.matcher(token.group()).matches()
                    || (digits.isEmpty() && token.group().matches("[,/1-9]"))) {
                words.append(wordsOf(token));
                continue;
            }
            if (digits.isEmpty()) {
                before = words.toString();
            } else if (!words.isEmpty()) {
                byOffset.put(digits.length(), words.toString());
            }
            words.setLength(0);
            digits.append(token.group());
        }
        Map<Integer, String> inner = new HashMap<>();
        boolean isFraction = digits.indexOf("/") >= 0;
        byOffset.forEach((offset, text) ->
                inner.put(digits.substring(offset).replaceAll("[^0#?]", "").length(), text));
        if (isFraction && !byOffset.isEmpty()) {
            digits.insert(Collections.min(byOffset.keySet()), " ");
        }
        return new NumberPattern(
                before, digits + "%".repeat(Math.min(1, percents)), isFraction ? Map.of() : inner, words.toString());
    }

    /** @param formatter shows the value by a format that has only digits */
    String show(Function<String, String> formatter) {
        if (digits.matches("[?%]*+")) {
            return before + after;
        }
        // The percent sign is among the words, in its place.
        StringBuilder number = new StringBuilder(formatter.apply(digits).replace("%", ""));
        int following = 0;
        for (int i = number.length() - 1; i > 0 && !inner.isEmpty(); i--) {
            if (Character.isDigit(number.charAt(i))) {
                number.insert(i, inner.getOrDefault(++following, ""));
            }
        }
        return before + number + after;
    }

    private static String wordsOf(MatchResult token) {
        for (int group = 1; group <= token.groupCount(); group++) {
            if (token.group(group) != null) {
                return token.group(group);
            }
        }
        return token.group().length() == 1 ? token.group() : "";
    }
}
