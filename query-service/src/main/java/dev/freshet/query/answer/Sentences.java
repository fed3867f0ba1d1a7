package dev.freshet.query.answer;

import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a passage into sentences, list items, table rows and blocks of code. */
final class Sentences {
    private static final Pattern FENCED = Pattern.compile("(?ms)^ *+(`{3,}+|~{3,}+).*?(?:^ *+\\1 *$|\\z)");

    private static final Pattern OUTER_FENCES = Pattern.compile("\\A(?:```|~~~).*\\n|\\n[ >]*+(?:`{3,}+|~{3,}+)\\z");

    private static final Pattern BLOCK_BREAK = Pattern.compile(
            "\\n\\s*\\n|\\n(?=[ \\t]*+(?:[-*+] |[|>#]|\\d+\\\\?[.)] ))|(?m)\\n(?<=^#.{0,300}\\n|\\|\\n)|\\z");

    private static final Pattern NOT_PROSE = Pattern.compile("(?s)#+ .*|[-|:=*_`~\\s]*|<!--.*-->");

    /** A full stop that ends no sentence: after a step's number, an initial or a common abbreviation. */
    private static final Pattern UNFINISHED = Pattern.compile(
            "(?:^\\d{1,3}\\\\?|\\b\\p{Lu}|\\b(?:Mr|Mrs|Ms|Dr|Prof|St|No|vs|e\\.g|i\\.e|approx|Inc|Fig))\\.$");

    private final String text;
    private final List<String> sentences = new ArrayList<>();

    private Sentences(String text) {
        this.text = text;
    }

    /** Each piece of a block of code that the chunker had to cut begins with the fence, which is not where it stood. */
    static String withoutOuterFences(String quote) {
        return OUTER_FENCES.matcher(quote).replaceAll("");
    }

    /** Each is a substring of the text. */
    static List<String> of(String text) {
        Sentences cutter = new Sentences(text);
        int from = 0;
        for (MatchResult code : FENCED.matcher(text).results().toList()) {
            cutter.prose(from, code.start());
            cutter.add(code.start(), code.end());
            from = code.end();
        }
        cutter.prose(from, text.length());
        return cutter.sentences;
    }

    private void prose(int from, int to) {
        int start = from;
        for (Matcher gap = BLOCK_BREAK.matcher(text).region(from, to); gap.find(); start = gap.end()) {
            String block = text.substring(start, gap.start());
            if (block.strip().startsWith("|") && !NOT_PROSE.matcher(block).matches()) {
                add(start, gap.start());
            } else if (!NOT_PROSE.matcher(block.strip()).matches()) {
                block(block, start);
            }
        }
    }

    private void block(String block, int offset) {
        BreakIterator breaks = BreakIterator.getSentenceInstance(Locale.ROOT);
        breaks.setText(block);
        int start = 0;
        for (int end = breaks.next(); end != BreakIterator.DONE; end = breaks.next()) {
            if (end == block.length() || endsSentence(block.substring(start, end))) {
                add(offset + start, offset + end);
                start = end;
            }
        }
    }

    /** An ASCII stop with no space after it is part of an address or of code. */
    private static boolean endsSentence(String piece) {
        char last = piece.charAt(piece.length() - 1);
        return (Character.isWhitespace(last) || last > Byte.MAX_VALUE)
                && !UNFINISHED.matcher(piece.strip()).find();
    }

    private void add(int start, int end) {
        String bare = text.substring(start, end).strip();
        if (!bare.isEmpty()) {
            sentences.add(bare);
        }
    }
}
