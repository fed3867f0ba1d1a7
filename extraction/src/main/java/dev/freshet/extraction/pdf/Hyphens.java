package dev.freshet.extraction.pdf;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins lines. The document's own words say whether a hyphen at the end of one belongs to the word. */
final class Hyphens {
    private static final Pattern WORD = Pattern.compile("\\p{L}++(?:-\\p{L}++)?");
    private static final int MAX_WORDS = 500_000;

    private final Set<String> words = new HashSet<>();

    /** Takes the words of the lines, but for the halves of those that are broken. */
    void learn(List<String> lines) {
        boolean broken = false;
        for (String line : lines) {
            Matcher word = WORD.matcher(line);
            while (words.size() < MAX_WORDS && word.find()) {
                boolean half = (broken && word.start() == 0) || (isBroken(line) && word.end() == line.length() - 1);
                if (!half) {
                    words.add(word.group().toLowerCase(Locale.ROOT));
                }
            }
            broken = isBroken(line);
        }
    }

    /** A word that is broken between two pages goes whole to the first. */
    void mend(PdfPage page, PdfPage next) {
        if (page.lines.isEmpty() || next.lines.isEmpty()) {
            return;
        }
        Line last = page.lines.get(page.lines.size() - 1);
        Line first = next.lines.get(0);
        if (last.table == null
                && first.table == null
                && isBroken(last.text)
                && Character.isLowerCase(first.text.charAt(0))) {
            String[] wordAndRest = (first.text + " ").split(" ", 2);
            StringBuilder whole = new StringBuilder(last.text);
            join(whole, wordAndRest[0]);
            page.lines.set(page.lines.size() - 1, last.withText(whole.toString()));
            if (wordAndRest[1].isBlank()) {
                next.lines.remove(0);
            } else {
                next.lines.set(0, first.withText(wordAndRest[1].strip()));
            }
        }
    }

    static boolean isBroken(CharSequence line) {
        int last = line.length() - 1;
        return last > 0
                && "-\u00ad\u2010".indexOf(line.charAt(last)) >= 0
                && Character.isLetterOrDigit(line.charAt(last - 1));
    }

    void join(StringBuilder text, String line) {
        if (isBroken(text)) {
            if (text.charAt(text.length() - 1) == '\u00ad' || isOneWord(text, line)) {
                text.setLength(text.length() - 1);
            }
        } else if (!text.isEmpty()
                && !line.isEmpty()
                && !(hasNoSpaces(text.charAt(text.length() - 1)) && hasNoSpaces(line.charAt(0)))) {
            text.append(' ');
        }
        text.append(line);
    }

    private boolean isOneWord(StringBuilder text, String line) {
        int start = text.length() - 1;
        while (start > 0 && Character.isLetter(text.charAt(start - 1))) {
            start--;
        }
        int end = 0;
        while (end < line.length() && Character.isLetter(line.charAt(end))) {
            end++;
        }
        String head = text.substring(start, text.length() - 1).toLowerCase(Locale.ROOT);
        String tail = line.substring(0, end).toLowerCase(Locale.ROOT);
        if (head.isEmpty() || tail.isEmpty()) {
            return false;
        }
        if (words.contains(head + tail)) {
            return true;
        }
        boolean compound = words.contains(head + "-" + tail)
                || (head.length() > 2 && tail.length() > 2 && words.contains(head) && words.contains(tail));
        return !compound && Character.isLowerCase(line.charAt(0));
    }

    private static boolean hasNoSpaces(char c) {
        return Character.isIdeographic(c)
                || (c >= 0x3000 && c <= 0x30FF)
                || (c >= 0xFF00 && c <= 0xFFEF)
                || (c >= 0x0E00 && c <= 0x0EFF);
    }
}
