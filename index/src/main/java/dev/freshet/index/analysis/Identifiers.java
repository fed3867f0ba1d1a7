package dev.freshet.index.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The shapes of the names that engineers use. */
final class Identifiers {
    private static final Pattern TICKET_KEY = Pattern.compile("(?<![^-_])\\p{L}[\\p{L}\\d]*+-\\d++(?![^-_])");
    private static final Pattern CHECKSUM = Pattern.compile("(?=.*\\d)(?:0x)?\\p{XDigit}{7,}");

    /** Such as 2nd, 10ms, 3.5 and 30-day. */
    private static final Pattern QUANTITY = Pattern.compile("\\d++(?:[-./:]\\d++)?(?:\\p{L}{0,3}|-[-\\p{L}]++)");
    /** Such as long-term, and/or and e.g. */
    private static final Pattern PROSE =
            Pattern.compile("[-\\p{L}\\p{M}]++(?:/[-\\p{L}\\p{M}]++)?|\\p{L}{1,2}(?:\\.\\p{L})++");

    private Identifiers() {}

    static boolean isIdentifier(String token) {
        if (PROSE.matcher(token).matches()) {
            return partsOf(token).size() > 1;
        }
        return !QUANTITY.matcher(token).matches();
    }

    /** The ticket keys inside a longer name, such as a branch's. */
    static List<String> keysWithin(String compound, String[] parts) {
        boolean joinedByDashes =
                compound.startsWith("-", parts[0].length()) || compound.startsWith("_", parts[0].length());
        if (parts.length <= 2 || !joinedByDashes) {
            return List.of();
        }
        return TICKET_KEY.matcher(compound).results().map(MatchResult::group).toList();
    }

    /** Cuts a word at its humps, and between letters and digits. */
    static List<String> partsOf(String word) {
        List<String> parts = new ArrayList<>(1);
        int start = 0;
        for (int i = 1; i < word.length(); i++) {
            if (startsPart(word, i)) {
                parts.add(word.substring(start, i));
                start = i;
            }
        }
        if (start == 0 || CHECKSUM.matcher(word).matches()) {
            return List.of(word);
        }
        parts.add(word.substring(start));
        return parts;
    }

    private static boolean startsPart(String word, int index) {
        char before = word.charAt(index - 1);
        char here = word.charAt(index);
        if (Character.isDigit(before) != Character.isDigit(here)) {
            return Character.isLetter(before) || Character.isLetter(here);
        }
        if (!Character.isUpperCase(here)) {
            return false;
        }
        // HTTPServer has two parts, but URLs has one.
        boolean lowerCaseFollows = index + 1 < word.length() && Character.isLowerCase(word.charAt(index + 1));
        boolean plural = index + 2 == word.length() && word.endsWith("s");
        return Character.isLowerCase(before) || (Character.isUpperCase(before) && lowerCaseFollows && !plural);
    }
}
