package dev.freshet.connectors.extract.markdown;

import dev.freshet.connectors.extract.encoding.Accents;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Markdown within a line. It escapes only what a parser would take for markup, so that {@code snake_case} and
 * {@code COUNT(*)} are still found, and quoted, as they were written.
 */
public final class Inline {
    private static final Pattern BLOCK_START =
            Pattern.compile("#{1,6}(?: |$)|[-+*](?: |$)|[>|]|```|~~~|[-=_*:][-=_*:| ]*+$|\\d{1,9}(?=[.)](?: |$))");
    private static final Pattern ENTITY = Pattern.compile("&#?\\w{1,32};");
    private static final Pattern LINKABLE = Pattern.compile("(?i)(https?://|mailto:)[^\\p{Cc}]+");

    private Inline() {}

    /** Text that stays text within a line. */
    public static String escape(String text) {
        if (!mayHaveMarkup(text)) {
            return text;
        }
        boolean stars = occursTwice(text, '*');
        boolean ticks = occursTwice(text, '`');
        boolean underscores = occursTwice(text, '_');
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            char before = i == 0 ? ' ' : text.charAt(i - 1);
            char after = i + 1 == text.length() ? ' ' : text.charAt(i + 1);
            boolean markup = switch (c) {
                case '*' -> stars && (before != ' ' || after != ' ');
                case '`' -> ticks;
                case '_' -> underscores && !Character.isLetterOrDigit(before) && after != ' ';
                case '~' -> after == '~';
                case '<' -> Character.isLetter(after) || after == '/' || after == '!' || after == '?';
                case ']' -> after == '(' || after == ':';
                case '&' -> ENTITY.matcher(text).region(i, text.length()).lookingAt();
                case '\\' -> after > ' ' && after < 127 && !Character.isLetterOrDigit(after);
                default -> false;
            };
            if (markup) {
                out.append('\\');
            }
            out.append(c);
        }
        return out.toString();
    }

    public static String code(String text) {
        String line = oneLine(text);
        int ticks = longestRun(line, '`');
        String mark = "`".repeat(ticks + 1);
        String pad = ticks > 0 ? " " : "";
        return line.isEmpty() ? "" : mark + pad + line + pad + mark;
    }

    /** A link, if the address is http, https or mailto. Otherwise just the text. */
    public static String link(String text, String url) {
        String label = oneLine(text);
        if (!LINKABLE.matcher(url).matches() || url.equals(label) || url.equals("mailto:" + label)) {
            return escape(label);
        }
        String target = url.replace(" ", "%20")
                .replace("(", "%28")
                .replace(")", "%29")
                .replace("<", "%3C")
                .replace("\\", "%5C");
        return label.isEmpty()
                ? target
                : "[" + escape(label.replace('[', '(').replace(']', ')') + " ").strip() + "](" + target + ")";
    }

    /** With every run of white space as one space, and without control characters and soft hyphens. */
    public static String oneLine(String text) {
        if (isPlainLine(text)) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        boolean space = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
                space = !out.isEmpty();
            } else if (!Character.isISOControl(c) && c != '\u00ad' && c != '\u200b' && c != '\ufeff') {
                if (space) {
                    out.append(' ');
                }
                out.append(c);
                space = false;
            }
        }
        return Accents.composed(out);
    }

    /** Keeps a line from starting a heading, a list or another block. */
    static String guardStart(String line) {
        Matcher start = BLOCK_START.matcher(line);
        if (!start.lookingAt()) {
            return line;
        }
        int at = Character.isDigit(line.charAt(0)) ? start.end() : 0;
        return line.substring(0, at) + '\\' + line.substring(at);
    }

    static int longestRun(String text, char c) {
        int longest = 0;
        int run = 0;
        for (int i = 0; i < text.length(); i++) {
            run = text.charAt(i) == c ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    private static boolean mayHaveMarkup(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '*' || c == '~' || c == '<' || c == '&' || (c >= '\\' && c <= '`')) {
                return true;
            }
        }
        return false;
    }

    /** Printable ASCII with single spaces between its words, as most cells and paragraphs are. */
    private static boolean isPlainLine(String text) {
        char before = ' ';
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || (c == ' ' && before == ' ')) {
                return false;
            }
            before = c;
        }
        return before != ' ' || text.isEmpty();
    }

    private static boolean occursTwice(String text, char c) {
        return text.indexOf(c) != text.lastIndexOf(c);
    }
}
