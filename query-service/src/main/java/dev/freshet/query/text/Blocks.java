package dev.freshet.query.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts Markdown into what can be quoted alone: paragraphs, rows, lists, runs of steps and code. */
public final class Blocks {
    /** A longer list of points, unlike one of steps, is quoted a point at a time. */
    private static final int LONGEST_LIST = 600;

    /** What a blank line does not end. */
    private static final Pattern WHOLE =
            Pattern.compile("(?s:<!--.*?-->|\\{%.*?%}|(?i:<(?<list>[ou]l)[\\s>].*?</\\k<list>>))|`[^`\\n]++`|(?<row>"
                    + InlineHtml.ROW.pattern()
                    + ")|(?ms:^ *+(?<fence>`{3,}+|~{3,}+).*?(?:^ *+\\k<fence> *$|\\z))"
                    + "|(?m:^ *+(?<line>#{1,6} |-{3,}+ *$|\\|).*)|(?<gap>\\n[ \\t\\r]*+(?=\\n))");

    private static final Pattern RULE = Pattern.compile("\\|?[-:| ]*-[-:| ]*");
    private static final Pattern STEP = Pattern.compile("(?m)^ {0,3}\\d{1,3}\\\\?[.)] |<ol[\\s>]");
    private static final Pattern ITEM = Pattern.compile("(?m)^(?:[-*+]|\\d{1,3}\\\\?[.)]) |<[ou]l[\\s>]");
    private static final Pattern POINT = Pattern.compile("(?m)^[-*+] ");

    public enum Kind {
        PARAGRAPH,
        LIST,
        STEPS,
        ROW,
        CODE,
        /** Code that is no part of a Markdown text, and so has no fence. */
        SOURCE
    }

    /**
     * @param text stands verbatim in the passage, from {@code start} on
     * @param lead what it cannot be understood without: a table's header, or the line that introduces a list
     */
    public record Block(Kind kind, String text, int start, String lead) {
        public int end() {
            return start + text.length();
        }

        public String readable() {
            return kind == Kind.SOURCE ? "```\n" + text.stripIndent() + "\n```" : Markup.readable(lead + text);
        }
    }

    private final String text;
    private final List<Block> blocks = new ArrayList<>();
    private String header = "";
    private int lastHeading = -1;

    private Blocks(String text) {
        this.text = text;
    }

    /** In their order. Headings and rules are left out, and so is what has no words. */
    public static List<Block> of(String markdown) {
        Blocks cutter = new Blocks(markdown);
        cutter.cut();
        return cutter.blocks.stream()
                .flatMap(block -> points(block).stream())
                .filter(block -> Markup.plain(block.text()).codePoints().anyMatch(Character::isLetterOrDigit))
                .toList();
    }

    private void cut() {
        int from = 0;
        for (Matcher found = WHOLE.matcher(text); found.find(); ) {
            String line = found.group("line");
            boolean row = found.group("row") != null || "|".equals(line);
            if (!row && line == null && found.group("fence") == null && found.group("gap") == null) {
                continue;
            }
            add(from, found.start(), false);
            from = found.end();
            if (row) {
                addRow(found.start(), from);
            } else if (line != null) {
                lastHeading = found.start();
            } else {
                add(found.start(), from, true);
            }
        }
        add(from, text.length(), false);
    }

    private void addRow(int start, int end) {
        String row = text.substring(start, end).strip();
        if (RULE.matcher(row).matches()) {
            boolean headed = !blocks.isEmpty() && last().kind() == Kind.ROW;
            header = headed ? blocks.remove(blocks.size() - 1).text() + "\n" + row + "\n" : "";
        } else if (!row.startsWith("|") && InlineHtml.isHeader(row)) {
            header = row + "\n";
        } else {
            blocks.add(new Block(Kind.ROW, row, text.indexOf(row, start), header));
        }
    }

    private void add(int start, int end, boolean code) {
        String raw = text.substring(start, end);
        String piece = raw.strip();
        if (piece.isEmpty()) {
            return;
        }
        if (!Markup.plain(piece).isEmpty() || piece.contains("</table>")) {
            header = "";
        }
        int at = start + raw.indexOf(piece);
        Kind kind = code
                ? Kind.CODE
                : STEP.matcher(piece).find() ? Kind.STEPS : ITEM.matcher(piece).find() ? Kind.LIST : Kind.PARAGRAPH;
        if (!blocks.isEmpty() && lastHeading < last().start() && continues(last(), kind, piece, at)) {
            Block before = blocks.remove(blocks.size() - 1);
            kind = before.kind() == Kind.PARAGRAPH ? kind : before.kind();
            at = before.start();
            piece = text.substring(at, start + raw.stripTrailing().length());
        }
        blocks.add(new Block(kind, piece, at, ""));
    }

    private boolean continues(Block before, Kind kind, String piece, int start) {
        boolean item = ITEM.matcher(piece).lookingAt();
        boolean indented = text.startsWith("  ", start - 2);
        return switch (before.kind()) {
            // A question, or a line that ends in a colon, says nothing without what follows.
            case PARAGRAPH -> before.text().matches("(?s).*[:?][*_]*");
            case STEPS -> item || indented || kind == Kind.CODE;
            case LIST -> (item && kind == Kind.LIST) || indented;
            case ROW, CODE, SOURCE -> false;
        };
    }

    private Block last() {
        return blocks.get(blocks.size() - 1);
    }

    private static List<Block> points(Block list) {
        List<Integer> starts =
                POINT.matcher(list.text()).results().map(MatchResult::start).toList();
        if (list.kind() != Kind.LIST
                || starts.size() < 2
                || Markup.plain(list.text()).length() <= LONGEST_LIST) {
            return List.of(list);
        }
        String lead = list.text().substring(0, starts.get(0));
        List<Block> points = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            // The first point brings the introduction along, so that it too can be cited.
            int from = i == 0 ? 0 : starts.get(i);
            int to = i + 1 < starts.size() ? starts.get(i + 1) : list.text().length();
            points.add(new Block(
                    Kind.LIST,
                    list.text().substring(from, to).stripTrailing(),
                    list.start() + from,
                    i == 0 ? "" : lead));
        }
        return points;
    }
}
