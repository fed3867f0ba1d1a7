package dev.freshet.connectors.extract.markdown;

import dev.freshet.schemas.Limits;
import dev.freshet.schemas.TooLargeException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Writes a document block by block. A parameter named {@code text} is plain text, and stays text whatever it holds. One
 * named {@code inline} has been through {@link Inline}. Blocks with no text are left out. Not thread-safe.
 *
 * <p>Every method throws {@link TooLargeException} once the document is beyond {@link Limits#TEXT_BYTES}.
 */
public final class Markdown {
    public static final String BULLET = "-";

    /** Deeper lists and quotes are written at this depth. */
    private static final int MAX_NESTING = 10;
    /** Short rows are filled up to here. Beyond it, one wide row would cost every other row its width. */
    private static final int PADDED_COLUMNS = 24;

    private static final String QUOTE = "> ";
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}[.)]");

    private final StringBuilder out = new StringBuilder();
    /** The marks of the list items and quotes that are open, outermost first. */
    private final List<String> marks = new ArrayList<>();
    /** How many of them have had their first line. */
    private int started;

    private boolean afterItem;

    /** @throws TooLargeException if that many bytes are more than a document may have */
    public static void checkSize(long bytes) {
        if (bytes > Limits.TEXT_BYTES) {
            throw new TooLargeException("The text is over the limit of %d MiB for one document; split the file"
                    .formatted(Limits.TEXT_BYTES >> 20));
        }
    }

    public Markdown heading(int level, String text) {
        String line = Inline.escape(Inline.oneLine(text));
        if (!line.isEmpty()) {
            separate();
            line("#".repeat(Math.max(1, Math.min(6, level))) + " " + line.replaceFirst(" #(#{0,9})$", " \\\\#$1"));
        }
        return this;
    }

    /** Line breaks are kept, and a blank line starts another paragraph. */
    public Markdown paragraph(String text) {
        return inlineParagraph(Inline.escape(text));
    }

    public Markdown inlineParagraph(String inline) {
        boolean first = true;
        for (String raw : inline.lines().toList()) {
            String line = Inline.oneLine(raw);
            if (!line.isEmpty()) {
                if (first) {
                    separate();
                }
                line(Inline.guardStart(line));
            }
            first = line.isEmpty();
        }
        return this;
    }

    public Markdown code(String language, String text) {
        if (!text.isBlank()) {
            String fence = "`".repeat(Math.max(3, Inline.longestRun(text, '`') + 1));
            separate();
            line(fence + language.replaceAll("[^\\w+#.-]", ""));
            text.stripTrailing().lines().dropWhile(String::isBlank).forEach(this::line);
            line(fence);
        }
        return this;
    }

    /** The first row is the header. */
    public Markdown table(List<List<String>> textRows) {
        return table(textRows, Inline::escape);
    }

    public Markdown inlineTable(List<List<String>> inlineRows) {
        return table(inlineRows, UnaryOperator.identity());
    }

    private Markdown table(List<List<String>> rows, UnaryOperator<String> escape) {
        int width = rows.stream().mapToInt(List::size).max().orElse(0);
        if (width > 0) {
            separate();
            row(rows.get(0), width, escape);
            line("| --- ".repeat(width) + "|");
            rows.stream().skip(1).forEach(row -> row(row, Math.min(width, PADDED_COLUMNS), escape));
        }
        return this;
    }

    private void row(List<String> cells, int width, UnaryOperator<String> escape) {
        StringBuilder row = new StringBuilder("|");
        for (int i = 0; i < Math.max(width, cells.size()); i++) {
            String cell = i < cells.size() ? escape.apply(Inline.oneLine(cells.get(i))) : "";
            row.append(' ').append(cell.replace("|", "\\|")).append(cell.isEmpty() ? "|" : " |");
            checkSize(row.length());
        }
        line(row.toString());
    }

    /**
     * Writes one list item, which holds whatever blocks {@code body} writes.
     *
     * @param marker a number such as {@code 3.}; anything else is a bullet
     */
    public Markdown item(String marker, Runnable body) {
        return within(markOf(marker), body);
    }

    public Markdown quote(Runnable body) {
        return within(QUOTE, body);
    }

    /**
     * Writes one list item, for a format that gives each paragraph a depth instead of nesting them.
     *
     * @param depth from 0. Call {@link #endList} before the next block that is not an item.
     */
    public Markdown item(int depth, String marker, String text) {
        closeTo(Math.max(0, Math.min(depth, MAX_NESTING - 1)));
        marks.add(markOf(marker));
        return paragraph(text);
    }

    /** Writes an item that keeps its label as the reader sees it, also one such as {@code 2.1} or {@code (b)}. */
    public Markdown labelledItem(int depth, String label, String text) {
        return item(depth, label, isMarker(label) || text.isBlank() ? text : label + " " + text.stripLeading());
    }

    public Markdown endList() {
        closeTo(0);
        return this;
    }

    /** Adds a whole Markdown document, with its headings moved down by some levels. */
    public Markdown embed(String markdown, int levels) {
        if (!markdown.isBlank()) {
            separate();
            Fences fences = new Fences();
            markdown.strip().lines().forEach(line -> {
                int level = fences.isCode(line) ? 0 : Fences.headingLevel(line);
                line(level == 0 ? line : "#".repeat(Math.min(levels, 6 - level)) + line);
            });
            // Left open, it would turn all that follows into code.
            if (!fences.closer().isEmpty()) {
                line(fences.closer());
            }
        }
        return this;
    }

    /** An offset between all that has been written and all that will be. */
    public int offset() {
        return out.length();
    }

    @Override
    public String toString() {
        return out.toString();
    }

    /** Whether Markdown has such a list marker. It has none like {@code 2.1} or {@code (b)}. */
    public static boolean isMarker(String marker) {
        return marker.equals(BULLET) || NUMBER.matcher(marker).matches();
    }

    private static String markOf(String marker) {
        return (NUMBER.matcher(marker).matches() ? marker : BULLET) + " ";
    }

    private Markdown within(String mark, Runnable body) {
        int depth = marks.size();
        if (depth < MAX_NESTING) {
            marks.add(mark);
        }
        body.run();
        closeTo(depth);
        return this;
    }

    private void closeTo(int depth) {
        if (depth < marks.size()) {
            marks.subList(depth, marks.size()).clear();
            started = Math.min(started, depth);
        }
    }

    /** A blank line comes before a block, unless it is an item that follows an item. */
    private void separate() {
        boolean startsItem = started < marks.size() && !marks.get(started).equals(QUOTE);
        if (!out.isEmpty() && !(startsItem && afterItem)) {
            out.append(prefix(started).stripTrailing()).append('\n');
        }
        afterItem = startsItem;
    }

    private void line(String line) {
        String prefix = prefix(marks.size());
        started = marks.size();
        checkSize((long) out.length() + line.length());
        out.append(line.isEmpty() ? prefix.stripTrailing() : prefix)
                .append(line)
                .append('\n');
    }

    private String prefix(int depth) {
        StringBuilder prefix = new StringBuilder();
        for (int i = 0; i < depth; i++) {
            String mark = marks.get(i);
            prefix.append(i >= started || mark.equals(QUOTE) ? mark : " ".repeat(mark.length()));
        }
        return prefix.toString();
    }
}
