package dev.freshet.extraction.pdf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Drops running headers and footers: lines in a page's margin, set apart from its body, that repeat at the same height
 * on nearby pages, but for a number that counts the pages.
 */
final class RunningLines {
    private static final float MARGIN = 0.18f;
    private static final int MAX_LINES = 3;
    /** In a long book, a word such as "Note" ends many pages by chance, but not neighbouring ones. */
    private static final int NEAR_PAGES = 4;

    private static final Pattern NUMBER = Pattern.compile("(?<!\\d)\\d{1,5}(?!\\d)");
    private static final Pattern ROMAN = Pattern.compile("(?i)x{0,3}(?:ix|iv|v?i{0,3})");

    private record Candidate(PdfPage page, Line line, int height, Set<String> signatures) {}

    private RunningLines() {}

    static void drop(List<PdfPage> pages, float bodySize) {
        List<List<Line>> whole = pages.stream().map(page -> page.lines).toList();
        List<Candidate> candidates = new ArrayList<>();
        for (PdfPage page : pages) {
            List<Line> upwards = new ArrayList<>(page.lines);
            Collections.reverse(upwards);
            Stream.concat(setApart(page, page.lines).stream(), setApart(page, upwards).stream())
                    .filter(line -> line.size <= 1.25 * bodySize)
                    .forEach(line ->
                            candidates.add(new Candidate(page, line, Math.round(line.y / 3), signatures(page, line))));
        }
        Map<String, TreeSet<Integer>> pagesWith = new HashMap<>();
        for (Candidate candidate : candidates) {
            for (String signature : candidate.signatures()) {
                for (int height = candidate.height() - 1; height <= candidate.height() + 1; height++) {
                    pagesWith
                            .computeIfAbsent(height + signature, unused -> new TreeSet<>())
                            .add(candidate.page().index);
                }
            }
        }
        int enough = pages.size() == 2 ? 2 : 3;
        Predicate<Candidate> repeats = candidate -> candidate.signatures().stream()
                .map(signature -> requireNonNull(pagesWith.get(candidate.height() + signature)))
                .anyMatch(on -> on.subSet(candidate.page().index - NEAR_PAGES, candidate.page().index + NEAR_PAGES + 1)
                                .size()
                        >= enough);
        for (List<Candidate> level : candidates.stream()
                .collect(Collectors.groupingBy(Candidate::height))
                .values()) {
            // Where most lines at a height repeat, so would the rest, were their chapters longer.
            long repeating = level.stream().filter(repeats).count();
            boolean all = repeating >= 5 && repeating >= 0.7 * level.size();
            for (Candidate candidate : level) {
                PdfPage page = candidate.page();
                if (all
                        || repeats.test(candidate)
                        || (pages.size() > 2
                                && ROMAN.matcher(candidate.line().text).matches())) {
                    page.lines = page.lines.stream()
                            .filter(line -> !line.equals(candidate.line()))
                            .toList();
                }
            }
        }
        // Lines that are all that a document has are its body.
        if (pages.stream().allMatch(page -> page.lines.isEmpty())) {
            pages.forEach(page -> page.lines = whole.get(page.index));
        }
    }

    /** The outermost lines, as far as the first clear gap within the margin. */
    private static List<Line> setApart(PdfPage page, List<Line> inwards) {

        for (int i = 0; i < MAX_LINES && i < inwards.size(); i++) {
            Line line = inwards.get(i);
            if (Math.abs(line.y - inwards.get(0).y) > 4 * line.size
                    || (line.y > MARGIN * page.height && line.y < (1 - MARGIN) * page.height)) {
                break;
            }
            if (line.table != null && line.y < page.height / 2 && line.table.bottom() > MARGIN * page.height) {
                break;
            }
            if (i + 1 == inwards.size()) {
                // A page with nothing else: its one sentence is its body, but a bare number is not.
                return i == 0 && line.text.length() <= 5 ? inwards : List.of();
            }
            if (Math.abs(inwards.get(i + 1).y - line.y) > 1.8 * line.size) {
                return isRowBeside(line, inwards.get(i + 1)) ? List.of() : inwards.subList(0, i + 1);
            }
        }
        return List.of();
    }

    /** A table's header is repeated from page to page too, but has the columns of the row beneath it. */
    private static boolean isRowBeside(Line line, Line next) {
        List<Line> cells = line.cells();
        List<Line> others = next.cells();
        return cells.size() > 1
                && Math.abs(next.y - line.y) < 3.5 * line.size
                && others.size() >= cells.size()
                && (others.size() > 2 || others.stream().allMatch(other -> other.right - other.left < 15 * other.size))
                && cells.stream()
                        .allMatch(cell ->
                                others.stream().anyMatch(other -> other.left < cell.right && cell.left < other.right));
    }

    private static Set<String> signatures(PdfPage page, Line line) {
        Set<String> signatures = new HashSet<>(Set.of(":" + line.text));
        NUMBER.matcher(line.text)
                .results()
                .limit(8)
                .forEach(number -> signatures.add(":"
                        + line.text.substring(0, number.start())
                        + countedFrom(page, number.group())
                        + line.text.substring(number.end())));
        List<Line> cells = line.cells();
        for (Line end : List.of(cells.get(0), cells.get(cells.size() - 1))) {
            if (NUMBER.matcher(end.text).matches()) {
                signatures.add(":" + countedFrom(page, end.text));
            }
        }
        return signatures;
    }

    private static String countedFrom(PdfPage page, String number) {
        return "\0" + (Integer.parseInt(number) - page.index);
    }
}
