package dev.freshet.index.analysis;

import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A word, several words joined by punctuation, or a run of a script that is written without spaces. */
record Token(String text, Script script) {
    enum Script {
        SPACED,
        UNSPACED
    }

    private static final String JOINERS = "-_./\\:@";
    /** As in {@code https://}. A longer run is a rule or a row of dots. */
    private static final int MAX_JOINERS = 3;

    /** Korean has spaces, but writes its particles onto the word. */
    private static final Set<UnicodeScript> UNSPACED_SCRIPTS = EnumSet.of(
            UnicodeScript.HAN,
            UnicodeScript.HIRAGANA,
            UnicodeScript.KATAKANA,
            UnicodeScript.HANGUL,
            UnicodeScript.THAI,
            UnicodeScript.LAO,
            UnicodeScript.KHMER,
            UnicodeScript.MYANMAR);
    /** The long-vowel sign belongs to no script, since both kana use it. */
    private static final int LONG_VOWEL = 'ー';

    private static final Pattern MARKDOWN_ESCAPE = Pattern.compile("\\\\(?=[-_.#+])");
    private static final Pattern POSSESSIVE = Pattern.compile("'(?<=\\p{L}.)[sS]\\b");
    /** Soft hyphens and the like, which stand inside words. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\u00AD\\u200C\\u200D\\u2060\\uFEFF]");

    static List<Token> split(String raw) {
        String text = normalise(raw);
        List<Token> tokens = new ArrayList<>();
        int start = 0;
        while (start < text.length()) {
            Script script = scriptAt(text, start);
            if (script == null) {
                start++;
                continue;
            }
            int end = script == Script.SPACED ? endOfCompound(text, start) : endOfRun(text, start, script);
            tokens.add(new Token(text.substring(start, end), script));
            start = end;
        }
        return tokens;
    }

    static boolean isMark(int codePoint) {
        int type = Character.getType(codePoint);
        return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
    }

    private static String normalise(String raw) {
        String text = raw;
        if (!Words.isAscii(text)) {
            // NFKC would spell a trade mark out onto the word before it.
            text = Normalizer.normalize(text.replace('™', ' ').replace('℠', ' '), Normalizer.Form.NFKC);
            text = INVISIBLE.matcher(text).replaceAll("").replace('’', '\'').replace('\u2010', '-');
        }
        return without(without(text, '\\', MARKDOWN_ESCAPE), '\'', POSSESSIVE);
    }

    /** Looking for the pattern's first character is many times quicker than running it. */
    private static String without(String text, char first, Pattern pattern) {
        return text.indexOf(first) < 0 ? text : pattern.matcher(text).replaceAll("");
    }

    private static int endOfCompound(String text, int start) {
        int end = endOfRun(text, start, Script.SPACED);
        while (true) {
            int next = end;
            while (next < text.length() && next - end < MAX_JOINERS && JOINERS.indexOf(text.charAt(next)) >= 0) {
                next++;
            }
            if (scriptAt(text, next) != Script.SPACED || text.startsWith("...", end) || text.startsWith("--", end)) {
                return end - start == 1 ? endOfLanguageName(text, end) : end;
            }
            end = endOfRun(text, next, Script.SPACED);
        }
    }

    /** C++ and C# are not C. */
    private static int endOfLanguageName(String text, int afterLetter) {
        if (!Character.isLetter(text.charAt(afterLetter - 1))) {
            return afterLetter;
        }
        return afterLetter + (text.startsWith("++", afterLetter) ? 2 : text.startsWith("#", afterLetter) ? 1 : 0);
    }

    private static int endOfRun(String text, int start, Script script) {
        int end = start;
        while (end < text.length() && (scriptAt(text, end) == script || isMark(text.codePointAt(end)))) {
            end += Character.charCount(text.codePointAt(end));
        }
        return end;
    }

    private static @Nullable Script scriptAt(String text, int index) {
        int codePoint = index < text.length() ? text.codePointAt(index) : ' ';
        if (!Character.isLetterOrDigit(codePoint) && !Character.isIdeographic(codePoint)) {
            return null;
        }
        boolean unspaced = codePoint > Byte.MAX_VALUE
                && (codePoint == LONG_VOWEL || UNSPACED_SCRIPTS.contains(UnicodeScript.of(codePoint)));
        return unspaced ? Script.UNSPACED : Script.SPACED;
    }
}
