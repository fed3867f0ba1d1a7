package dev.freshet.query.answer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Passes a model's text on as it streams, less the marks that cite no passage that it was given. Brackets in code are
 * code. Not thread-safe.
 */
final class CitationFilter {
    private static final int MAX_MARK_CHARS = 40;
    private static final Pattern MARK =
            Pattern.compile("(?i)[\\[【](?:\\^|passages? |sources? )?(\\d+(?: ?[-–,;] ?\\d+)*)[]】]");
    private static final Pattern RANGE = Pattern.compile("(\\d+)(?: ?[-–] ?(\\d+))?");
    private static final Pattern CODE_OR_MARK =
            Pattern.compile("(?s)```.*?```|`[^`\\n]*`|(?<![\\w\\])])((?:\\[\\d+])++)");

    private final int supplied;
    private final Consumer<String> out;
    private final StringBuilder text = new StringBuilder();
    private final StringBuilder held = new StringBuilder();
    private final Map<Integer, StringBuilder> claims = new TreeMap<>();
    private String claim = "";
    private int claimStart;
    private int ticks;
    private int openTicks;

    CitationFilter(int supplied, Consumer<String> out) {
        this.supplied = supplied;
        this.out = out;
    }

    /** A document's own "[2]" must not pass for one of our marks. An index, as in {@code row[2]}, stays. */
    static String disarm(String documentText) {
        return CODE_OR_MARK
                .matcher(documentText)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) == null
                                ? found.group()
                                : found.group().replace('[', '(').replace(']', ')')));
    }

    static String strip(String answer) {
        return answer.replaceAll(" ?\\[\\d+]", "");
    }

    void accept(String piece) {
        int before = text.length();
        piece.chars().forEach(c -> next((char) c));
        flushFrom(before);
    }

    /** Gives the whole text. */
    String finish() {
        int before = text.length();
        text.append(held.toString().stripTrailing());
        held.setLength(0);
        flushFrom(before);
        return text.toString();
    }

    /** By the number of each passage that is cited, the words that stand before its marks. */
    Map<Integer, ? extends CharSequence> claims() {
        return claims;
    }

    private void flushFrom(int position) {
        if (text.length() > position) {
            out.accept(text.substring(position));
        }
    }

    /** White space is held back too, so that a mark that goes takes the space before it along. */
    private void next(char c) {
        followCode(c);
        boolean opens = openTicks == 0 && (c == '[' || c == '【');
        boolean withinMark = !held.toString().isBlank();
        if (withinMark && (opens || c == '\n' || held.length() > MAX_MARK_CHARS)) {
            release();
            withinMark = false;
        }
        held.append(c);
        if (withinMark && (c == ']' || c == '】')) {
            resolve();
        } else if (!withinMark && !opens && !Character.isWhitespace(c)) {
            release();
        }
    }

    private void followCode(char c) {
        if (c == '`') {
            ticks++;
            return;
        }
        if (ticks > 0) {
            openTicks = openTicks == 0 ? ticks : openTicks == ticks ? 0 : openTicks;
            ticks = 0;
        }
        if (c == '\n' && openTicks < 3) {
            openTicks = 0;
        }
    }

    private void release() {
        text.append(text.isEmpty() ? held.toString().stripLeading() : held);
        held.setLength(0);
    }

    private void resolve() {
        String bracketed = held.toString().stripLeading();
        Matcher mark = MARK.matcher(bracketed);
        if (!mark.matches()) {
            release();
            return;
        }
        List<Integer> valid = RANGE.matcher(requireNonNull(mark.group(1)))
                .results()
                .flatMap(this::suppliedIn)
                .distinct()
                .toList();
        held.setLength(valid.isEmpty() ? 0 : held.length() - bracketed.length());
        if (!text.substring(claimStart).isBlank()) {
            claim = text.substring(claimStart);
        }
        for (int number : valid) {
            held.append('[').append(number).append(']');
            claims.computeIfAbsent(number, unused -> new StringBuilder())
                    .append(claim)
                    .append('\n');
        }
        release();
        claimStart = text.length();
    }

    private Stream<Integer> suppliedIn(MatchResult range) {
        double first = Double.parseDouble(range.group(1));
        double last = range.group(2) == null ? first : Double.parseDouble(range.group(2));
        return IntStream.rangeClosed(1, supplied)
                .filter(number -> first <= number && number <= last)
                .boxed();
    }
}
