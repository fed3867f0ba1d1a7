package dev.freshet.query.answer;

import dev.freshet.index.analysis.Terms;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the numbers, dates and identifiers of a text, with keys that are equal however they are written. */
final class Facts {
    private static final List<String> MONTHS = List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));
    private static final List<String> UNITS =
            List.of(("zero one two three four five six seven eight nine ten eleven twelve "
                            + "thirteen fourteen fifteen sixteen seventeen eighteen nineteen")
                    .split(" "));
    private static final List<String> TENS =
            List.of("twenty thirty forty fifty sixty seventy eighty ninety".split(" "));

    private static final String MONTH = "(Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?"
            + "|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\\b";
    private static final String DAY = "(\\d{1,2})(?:st|nd|rd|th)?\\b";
    private static final Pattern ISO_DATE = Pattern.compile("\\b(\\d{4})-(\\d\\d)-(\\d\\d)(?!\\d)");
    private static final Pattern SLASHED_DATE = Pattern.compile("\\b(\\d\\d?)[/.](\\d\\d?)[/.](\\d{4})\\b");
    private static final Pattern MONTH_FIRST = Pattern.compile("\\b" + MONTH + "\\.?\\s+" + DAY);
    private static final Pattern DAY_FIRST = Pattern.compile("\\b" + DAY + "\\s+(?:of\\s+)?" + MONTH);
    private static final Pattern MONTH_ALONE = Pattern.compile("\\b(?!May)" + MONTH);
    private static final Pattern WEEKDAY = Pattern.compile("\\b((?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day)s?\\b");
    private static final Pattern COMPOUND = Pattern.compile("[\\p{L}\\d]++(?:[-_./:@]{1,3}+[\\p{L}\\d]++){0,30}+");
    private static final Pattern AMOUNT =
            Pattern.compile("\\d[-\\d:.]*+(?:\\p{L}{0,3}|(?:-\\p{L}++)++)(?<!\\d\\.\\d{1,9}\\.\\d{1,9})");
    private static final Pattern NUMBER = Pattern.compile("(\\d++(?:,\\d{3}(?!\\d)){0,9}+(?:\\.\\d++)?)(?::00)?");
    private static final Pattern NUMBER_IN_WORDS = Pattern.compile("(?i)\\b(?:(%s)(?:[- ](%s))?|(%s))\\b"
            .formatted(String.join("|", TENS), String.join("|", UNITS.subList(1, 10)), String.join("|", UNITS)));

    /** @param keys a passage bears it out if it has all of them */
    record Fact(String text, List<String> keys) {}

    private final List<Fact> facts = new ArrayList<>();
    private String rest;

    private Facts(String text) {
        rest = text;
    }

    static List<Fact> in(String text) {
        Facts finder = new Facts(text);
        finder.take(ISO_DATE, date -> dated(date.group(2), date.group(3), date.group(1)));
        finder.take(SLASHED_DATE, date -> List.of(number(date.group(1)), number(date.group(2)), date.group(3)));
        finder.take(MONTH_FIRST, date -> dated(monthOf(date.group(1)), date.group(2)));
        finder.take(DAY_FIRST, date -> dated(monthOf(date.group(2)), date.group(1)));
        finder.take(MONTH_ALONE, month -> List.of("month " + monthOf(month.group(1))));
        finder.take(WEEKDAY, day -> List.of(day.group(1)));
        finder.take(
                COMPOUND, word -> AMOUNT.matcher(word.group()).matches() ? List.of() : Terms.identifiers(word.group()));
        finder.take(NUMBER, number -> List.of(number(number.group(1))));
        // "One" is as often no number.
        finder.take(
                NUMBER_IN_WORDS, words -> words.group().equalsIgnoreCase("one") ? List.of() : List.of(valueOf(words)));
        return finder.facts;
    }

    /** Generous, since a false alarm teaches people to pass over the true ones: any part of a date or a name counts too. */
    static Set<String> statedBy(String passage) {
        Set<String> keys = new HashSet<>(Terms.of(passage));
        in(passage).forEach(fact -> keys.addAll(fact.keys()));
        keys.removeIf(key -> key.matches("\\d+"));
        NUMBER.matcher(passage).results().forEach(number -> keys.add(number(number.group(1))));
        NUMBER_IN_WORDS.matcher(passage).results().forEach(words -> keys.add(valueOf(words)));
        SLASHED_DATE.matcher(passage).results().forEach(date -> {
            keys.addAll(dated(date.group(1), date.group(2)));
            keys.addAll(dated(date.group(2), date.group(1)));
        });
        return keys;
    }

    /** What gives no keys is left for the patterns that follow. */
    private void take(Pattern pattern, Function<MatchResult, List<String>> keysOf) {
        rest = pattern.matcher(rest).replaceAll(found -> {
            List<String> keys = keysOf.apply(found);
            if (keys.isEmpty()) {
                return "$0";
            }
            facts.add(new Fact(found.group(), keys));
            return " ";
        });
    }

    private static List<String> dated(String month, String day, String... year) {
        List<String> keys =
                new ArrayList<>(List.of("month " + number(month), "day " + number(month) + "-" + number(day)));
        keys.addAll(List.of(year));
        return keys;
    }

    private static String monthOf(String name) {
        return String.valueOf(1 + MONTHS.indexOf(name.substring(0, 3).toLowerCase(Locale.ROOT)));
    }

    private static String number(String digits) {
        return new BigDecimal(digits.replace(",", "")).stripTrailingZeros().toPlainString();
    }

    private static String valueOf(MatchResult words) {
        int value = 0;
        for (String word : words.group().toLowerCase(Locale.ROOT).split("[- ]", -1)) {
            value += TENS.contains(word) ? 20 + 10 * TENS.indexOf(word) : UNITS.indexOf(word);
        }
        return String.valueOf(value);
    }
}
