package dev.freshet.connectors.extract.markdown;

import dev.freshet.connectors.Content;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a word processor's paragraphs, which are headings, items or code by their style rather than by nesting. */
public final class StyledText {
    public static final int NONE = -1;

    private static final Pattern HEADING = Pattern.compile("(?i)heading ?([1-9])");
    private static final Pattern CODE = Pattern.compile("(?i)(?:source )?code|(?:html )?preformatted(?: text)?");
    private static final int MAX_HEADING_CHARS = 300;

    private final Markdown out;
    private final StringBuilder code = new StringBuilder();
    private String title = "";

    public StyledText(Markdown out) {
        this.out = out;
    }

    /**
     * @param style its name, as the file has it
     * @param outlineLevel from 0, or {@link #NONE}
     * @param listDepth from 0, or {@link #NONE}
     * @param marker its number as it is shown, {@link Markdown#BULLET}, or an empty string
     */
    public void paragraph(String text, String style, int outlineLevel, int listDepth, String marker) {
        if (CODE.matcher(style).matches()) {
            code.append(text).append('\n');
            return;
        }
        endCode();
        Matcher named = HEADING.matcher(style);
        int level = named.matches() ? Integer.parseInt(named.group(1)) : outlineLevel < 9 ? outlineLevel + 1 : 0;
        if (text.isBlank()) {
            return;
        }
        if (style.equalsIgnoreCase("title")) {
            title = title.isEmpty() ? Inline.oneLine(text) : title;
            out.endList().heading(1, text);
        } else if (level > 0 && text.length() <= MAX_HEADING_CHARS) {
            out.endList().heading(level, labelled(marker, text));
        } else if (listDepth != NONE) {
            out.labelledItem(listDepth, marker, text);
        } else {
            out.endList().paragraph(text);
        }
    }

    /** One with a single column or row only frames its text. */
    public void table(List<List<String>> rows) {
        endCode();
        out.endList();
        if (rows.size() < 2 || rows.stream().allMatch(row -> row.size() < 2)) {
            rows.forEach(row -> row.forEach(out::paragraph));
        } else if (rows.get(0).size() == 1) {
            out.paragraph(rows.get(0).get(0)).table(rows.subList(1, rows.size()));
        } else {
            out.table(rows);
        }
    }

    public void table(Grid grid) {
        grid.titles().forEach(blocks()::paragraph);
        table(grid.rows());
    }

    /** For blocks that have no paragraph style, such as a chart. */
    public Markdown blocks() {
        endCode();
        return out.endList();
    }

    /** The text behind its number, for places that have no list items, such as a heading or a cell. */
    public static String labelled(String marker, String text) {
        return marker.isEmpty() || marker.equals(Markdown.BULLET) || text.isBlank() ? text : marker + " " + text;
    }

    public Content finish() {
        endCode();
        return new Content(out.endList().toString()).title(title);
    }

    private void endCode() {
        if (!code.isEmpty()) {
            out.endList().code("", code.toString());
            code.setLength(0);
        }
    }
}
