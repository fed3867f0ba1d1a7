package dev.freshet.chunker.split;

/** A stretch of a document's text. The end is exclusive. */
record Span(int start, int end) {
    private static final int MAX_INDENT = 120;

    /** Without the white space at either end. */
    static Span trimmed(String text, int from, int to) {
        int start = from;
        int end = to;
        while (start < end && Character.isWhitespace(text.charAt(start))) {
            start++;
        }
        while (end > start && Character.isWhitespace(text.charAt(end - 1))) {
            end--;
        }
        return new Span(start, end);
    }

    /** Takes in the indentation before it, if it starts a line. Goes no further back than {@code from}. */
    Span indented(String text, int from) {
        int at = start;
        while (at > from && start - at < MAX_INDENT && (text.charAt(at - 1) == ' ' || text.charAt(at - 1) == '\t')) {
            at--;
        }
        return at == 0 || isLineBreak(text.charAt(at - 1)) ? new Span(at, end) : this;
    }

    int length() {
        return end - start;
    }

    boolean isEmpty() {
        return start == end;
    }

    /** The offset itself, or the one before if it falls inside a surrogate pair. */
    static int betweenCharacters(String text, int offset) {
        boolean inside = offset > 0
                && offset < text.length()
                && Character.isSurrogatePair(text.charAt(offset - 1), text.charAt(offset));
        return inside ? offset - 1 : offset;
    }

    static String prefix(String text, int maxChars) {
        return text.length() <= maxChars ? text : text.substring(0, betweenCharacters(text, maxChars));
    }

    /** Where the line after the one at this offset starts, or the end of the text. */
    static int nextLine(String text, int offset) {
        int at = offset;
        while (at < text.length() && !isLineBreak(text.charAt(at))) {
            at++;
        }
        return text.startsWith("\r\n", at) ? at + 2 : Math.min(at + 1, text.length());
    }

    private static boolean isLineBreak(char c) {
        return c == '\n' || c == '\r';
    }
}
