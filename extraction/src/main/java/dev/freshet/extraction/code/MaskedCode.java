package dev.freshet.extraction.code;

import java.util.Arrays;
import java.util.BitSet;

/** Source code with its comments blanked and its literals filled in, so that what is left is all structure. */
final class MaskedCode {
    static final char LITERAL = '"';

    /** As long as the source. Line breaks within literals are gone. */
    final String code;

    private final String source;
    private final BitSet comments = new BitSet();

    MaskedCode(String source, Language language) {
        this.source = source;
        char[] chars = source.toCharArray();
        Lexer lexer = new Lexer(source, language);
        int at = 0;
        while (at < chars.length) {
            int end = lexer.endOfComment(at);
            if (end > at) {
                comments.set(at, end);
                Arrays.fill(chars, at, end, ' ');
            } else {
                end = lexer.endOfLiteral(at);
                Arrays.fill(chars, at, end, LITERAL);
            }
            at = Math.max(end, at + 1);
        }
        code = new String(chars);
    }

    String source(int start, int end) {
        return source.substring(start, end);
    }

    /** Where a declaration starts, with its indentation and the comments that stand directly above it. */
    int withComments(int offset) {
        int start = indentStart(offset);
        if (start > 0 && comments.get(start - 1)) {
            start = indentStart(comments.previousClearBit(start - 1) + 1);
        }
        while (start > 1 && source.charAt(start - 1) == '\n') {
            int end = indentStart(start - 1);
            if (end == 0 || !comments.get(end - 1)) {
                break;
            }
            int above = indentStart(comments.previousClearBit(end - 1) + 1);
            if (above > 0 && source.charAt(above - 1) != '\n') {
                break;
            }
            start = above;
        }
        return start;
    }

    private int indentStart(int offset) {
        int start = offset;
        while (start > 0 && (source.charAt(start - 1) == ' ' || source.charAt(start - 1) == '\t')) {
            start--;
        }
        return start;
    }
}
