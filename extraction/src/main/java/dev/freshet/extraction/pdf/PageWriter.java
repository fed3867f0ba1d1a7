package dev.freshet.extraction.pdf;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes lines in reading order as headings, paragraphs, lists, code and tables. */
final class PageWriter {
    private static final Pattern BULLET =
            Pattern.compile("(?:[•◦▪▫■●○‣∙·\\uf0a7\\uf0b7\\uf0d8] ?|[–*-] |(\\d{1,2}[.)]) )(?=\\S)");
    private static final Pattern SENTENCE_END = Pattern.compile("[.:!?。！？][\"”’)]?$");

    private final Markdown out;
    private final Hyphens hyphens;
    /** The usual distance between the lines of a paragraph, in font sizes. */
    private final float pitch;
    /** False for a document that is all in typewriter type. */
    private final boolean hasCode;
    /** Where the open list items start. */
    private final List<Float> itemMargins = new ArrayList<>();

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
            if (isCode(rest.get(0))) {
                at += code(rest.stream().takeWhile(this::isCode).toList());
                continue;
            }
            Optional<AlignedTable> table = AlignedTable.atStartOf(rest, hyphens);
            table.ifPresent(found -> out.endList().table(found.rows()));
            at += table.map(AlignedTable::lines).orElseGet(() -> paragraph(rest, page));
        }
        itemMargins.clear();
        out.endList();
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
            if (endsParagraph(previous, line, wrapped, count == 1)
                    || AlignedTable.atStartOf(lines.subList(count, lines.size()), hyphens)
                            .isPresent()) {
                break;
            }
            if (wrapped) {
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
