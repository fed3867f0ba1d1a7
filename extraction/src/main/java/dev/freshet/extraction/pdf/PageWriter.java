package dev.freshet.extraction.pdf;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes lines in reading order as headings, paragraphs, lists, code and tables. */
final class PageWriter {
    private static final Pattern BULLET =
            Pattern.compile("(?:[•◦▪▫■●○‣∙·\\uf0a7\\uf0b7\\uf0d8] ?|[–*-] |(\\d{1,2}[.)]) )(?=\\S)");
    /** Numbers that Markdown has no marker for. They stay in the text, and start a line. */
    private static final Pattern CLAUSE =
            Pattern.compile("(?:\\d{1,2}(?:\\.\\d{1,2}){1,5}\\.? (?=\\p{Lu})|\\(?(?:[a-z]|[ivx]{2,4}|\\d{1,2})\\) )");

    private static final Pattern CONTINUED =
            Pattern.compile("(?i).{0,80}\\b(?:continued|cont'?d?|fortsetzung|suite)\\b.{0,30}");
    /** Of a page's height. */
    private static final float TOP_MARGIN = 0.07f;

    private static final float BOTTOM = 0.8f;
    private static final Pattern SENTENCE_END = Pattern.compile("[.:!?。！？][\"”’)]?$");

    private final Markdown out;
    private final Hyphens hyphens;
    /** The usual distance between the lines of a paragraph, in font sizes. */
    private final float pitch;
    /** False for a document that is all in typewriter type. */
    private final boolean hasCode;
    /** Where the open list items start. */
    private final List<Float> itemMargins = new ArrayList<>();

    /** The table that nothing but a page's margins has followed so far. */
    private @Nullable OpenTable open;

    private record OpenTable(Table table, int page, boolean filledPage) {}

    PageWriter(Markdown out, Hyphens hyphens, float pitch, boolean hasCode) {
        this.out = out;
        this.hyphens = hyphens;
        this.pitch = pitch;
        this.hasCode = hasCode;
    }

    void write(PdfPage page, List<Headings.Heading> headings) {
        int at = 0;
        for (Headings.Heading heading : headings) {
            body(page.lines.subList(at, Math.max(at, heading.firstLine())), page);
            open = CONTINUED.matcher(heading.text()).matches() ? open : null;
            out.heading(heading.level(), heading.text());
            at = Math.max(at, heading.firstLine() + heading.lines());
        }
        body(page.lines.subList(at, page.lines.size()), page);
        page.turned.forEach(line -> out.paragraph(line.text));
    }

    private void body(List<Line> lines, PdfPage page) {
        int at = 0;
        while (at < lines.size()) {
            List<Line> rest = lines.subList(at, lines.size());
            Line first = rest.get(0);
            int taken = isCode(first) ? 0 : table(rest, page);
            if (taken == 0) {
                boolean inMargin = first.y < TOP_MARGIN * page.height
                        || (first.y > BOTTOM * page.height
                                && open != null
                                && first.y > open.table().bottom() + 2.5 * first.size);
                open = inMargin || CONTINUED.matcher(first.text).matches() ? open : null;
                taken = isCode(first)
                        ? code(rest.stream().takeWhile(this::isCode).toList())
                        : paragraph(rest, page);
            }
            at += taken;
        }
        itemMargins.clear();
        out.endList();
    }

    /** A table that goes on from the page before is written under the same header again. */
    private int table(List<Line> lines, PdfPage page) {
        Table ruled = lines.get(0).table;
        Optional<AlignedTable> own = ruled == null
                ? AlignedTable.atStartOf(lines, page.rules, hyphens)
                : Optional.of(new AlignedTable(ruled, 1));
        Optional<AlignedTable> found = Optional.ofNullable(open)
                .filter(previous -> previous.page() == page.index - 1)
                .flatMap(previous -> Stream.of(
                                own,
                                AlignedTable.inColumnsOf(previous.table(), lines, page.rules, hyphens)
                                        .filter(rest -> own.isEmpty()
                                                || own.get().table().columns().size()
                                                        <= rest.table()
                                                                .columns()
                                                                .size()))
                        .flatMap(Optional::stream)
                        .flatMap(rest -> rest
                                .table()
                                .after(previous.table(), previous.filledPage())
                                .map(whole -> new AlignedTable(whole, rest.lines()))
                                .stream())
                        .findFirst())
                .or(() -> own);
        if (found.isEmpty()) {
            return 0;
        }
        Table table = found.get().table();
        table.titles().forEach(out.endList()::paragraph);
        out.table(table.rows());
        open = table.rows().isEmpty() ? null : new OpenTable(table, page.index, table.bottom() > BOTTOM * page.height);
        return found.get().lines();
    }

    private boolean isCode(Line line) {
        return hasCode && line.isMonospaced();
    }

    /** Gives the number of lines that it took, as the other writers do. */
    private int code(List<Line> lines) {
        double margin = lines.stream().mapToDouble(line -> line.left).min().orElse(0);
        String code = lines.stream()
                .map(line -> " ".repeat((int) Math.min(40, Math.round((line.left - margin) / (0.55 * line.size))))
                        + line.text)
                .collect(Collectors.joining("\n"));
        out.endList().code("", code);
        return lines.size();
    }

    private int paragraph(List<Line> lines, PdfPage page) {
        Matcher bullet = BULLET.matcher(lines.get(0).text);
        boolean isItem = bullet.lookingAt();
        StringBuilder text = new StringBuilder(lines.get(0).text.substring(isItem ? bullet.end() : 0));
        int count = 1;
        for (; count < lines.size(); count++) {
            Line previous = lines.get(count - 1);
            Line line = lines.get(count);
            boolean wrapped = isWrapped(previous, line, page);
            if (line.table != null
                    || endsParagraph(previous, line, wrapped, count == 1)
                    || AlignedTable.atStartOf(lines.subList(count, lines.size()), page.rules, hyphens)
                            .isPresent()) {
                break;
            }
            if (wrapped && !startsClause(previous, line)) {
                hyphens.join(text, line.text);
            } else {
                text.append('\n').append(line.text);
            }
        }
        if (isItem) {
            float left = lines.get(0).left;
            itemMargins.removeIf(margin -> margin > left - 5);
            itemMargins.add(left);
            out.item(itemMargins.size() - 1, requireNonNullElse(bullet.group(1), Markdown.BULLET), text.toString());
        } else {
            itemMargins.clear();
            out.endList().paragraph(text.toString());
        }
        return count;
    }

    private boolean endsParagraph(Line previous, Line line, boolean wrapped, boolean afterFirst) {
        float drop = line.y - previous.y;
        boolean sentenceEnds = SENTENCE_END.matcher(previous.text).find();
        if (Math.abs(line.size - previous.size) > 0.15 * line.size || (isCode(line) && (!wrapped || sentenceEnds))) {
            return true;
        }
        if (startsItem(previous, line, wrapped && !sentenceEnds)) {
            return true;
        }
        if (drop < 0) {
            return sentenceEnds || !wrapped;
        }
        boolean indented = !afterFirst && line.left > previous.left + 0.8 * line.size;
        return drop > 1.15 * pitch * line.size || (indented && sentenceEnds);
    }

    /** In the middle of a sentence, a dash or a number may only happen to come first on its line. */
    private static boolean startsItem(Line previous, Line line, boolean midSentence) {
        char first = line.text.charAt(0);
        boolean doubtful = midSentence && (first < 0x80 || first == '–');
        return BULLET.matcher(line.text).lookingAt()
                && (!doubtful
                        || line.left < previous.left - 1
                        || BULLET.matcher(previous.text).lookingAt());
    }

    private static boolean startsClause(Line previous, Line line) {
        return CLAUSE.matcher(line.text).lookingAt()
                && (line.left < previous.left - 1 || previous.text.matches(".*[.:;](?: or| and)?"));
    }

    /** Whether the line ended because the next word would not have fitted in its column. */
    private static boolean isWrapped(Line line, Line next, PdfPage page) {
        if (Hyphens.isBroken(line.text)) {
            return true;
        }
        double edge = line.right;
        for (Line other : page.lines) {
            if (Math.abs(other.y - line.y) < Math.max(3 * line.size, 2.5 * (next.y - line.y))
                    && Math.abs(other.left - line.left) < 3 * line.size) {
                edge = Math.max(edge, other.right);
            }
        }
        int word = next.text.indexOf(' ') < 0 ? next.text.length() : next.text.indexOf(' ');
        double needed = (next.right - next.left) * Math.min(word + 3, 30) / Math.max(1, next.text.length());
        boolean goesOn = Character.isLowerCase(next.text.charAt(0))
                && line.right - line.left > 0.75 * (edge - line.left)
                && Character.isLetter(line.text.charAt(line.text.length() - 1));
        return (goesOn || line.right + needed > edge) && edge - line.left > 10 * line.size && !line.text.contains("…");
    }
}
