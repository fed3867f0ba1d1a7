package dev.freshet.extraction.pdf;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the lines that the outline points to. Without an outline, headings are the lines in larger type. */
final class Headings {
    private static final int MAX_LINES = 3;
    private static final int MAX_CHARS = 160;
    private static final int LEVELS_BY_SIZE = 3;
    private static final Pattern NOT_WORD = Pattern.compile("[^\\p{L}\\p{N}]++");
    /** What a page may put before a bookmark's title, or a bookmark before the page's: "Appendix A", "2.1". */
    private static final Pattern NUMBERING =
            Pattern.compile("\\p{L}{0,10}\\d{1,8}|\\p{L}|[ivx]{1,5}|(?:appendix|chapter|part)\\p{L}{0,4}|");

    /** @param lines how many of the page's lines it stands for: none, if its title is not on the page */
    record Heading(int firstLine, int lines, int level, String text) {}

    private final Map<Integer, List<PdfOutline.Bookmark>> bookmarks;
    private final float bodySize;
    private final List<Integer> largeSizes;

    Headings(Map<Integer, List<PdfOutline.Bookmark>> bookmarks, List<PdfPage> pages, float bodySize) {
        this.bookmarks = bookmarks;
        this.bodySize = bodySize;
        this.largeSizes = pages.stream()
                .flatMap(page -> page.lines.stream())
                .filter(this::isLarge)
                .map(line -> Math.round(line.size))
                .distinct()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    /** In the order of their lines. */
    List<Heading> on(PdfPage page) {
        if (bookmarks.isEmpty()) {
            return bySize(page.lines);
        }
        List<String> keys = page.lines.stream()
                .map(line -> line.table == null ? keyOf(line.text) : "")
                .toList();
        BitSet taken = new BitSet();
        List<Heading> headings = new ArrayList<>();
        for (PdfOutline.Bookmark bookmark : bookmarks.getOrDefault(page.index, List.of())) {
            Heading heading = find(bookmark, page.lines, keys, taken).orElseGet(() -> place(bookmark, page.lines));
            taken.set(heading.firstLine(), heading.firstLine() + heading.lines());
            headings.add(heading);
        }
        headings.sort(Comparator.comparingInt(Heading::firstLine));
        return headings;
    }

    /** The first page's line in the largest type, if that is larger than the body's. */
    Optional<String> title(PdfPage first) {
        return bySize(first.lines).stream()
                .max(Comparator.comparingDouble(heading -> first.lines.get(heading.firstLine()).size))
                .map(Heading::text);
    }

    private static Optional<Heading> find(
            PdfOutline.Bookmark bookmark, List<Line> lines, List<String> keys, BitSet taken) {
        String title = keyOf(bookmark.title());
        List<Heading> matches = new ArrayList<>();
        for (int first = 0; first < lines.size(); first++) {
            StringBuilder key = new StringBuilder();
            for (int end = first;
                    end < Math.min(lines.size(), first + MAX_LINES)
                            && !taken.get(end)
                            && !keys.get(end).isEmpty();
                    end++) {
                key.append(keys.get(end));
                boolean asShown = isNumbered(key.toString(), title);
                if (asShown || isNumbered(title, key.toString())) {
                    String text = asShown ? textOf(lines.subList(first, end + 1)) : bookmark.title();
                    matches.add(new Heading(first, end + 1 - first, bookmark.level(), text));
                }
            }
        }
        return matches.stream().min(Comparator.comparingDouble(heading -> {
            Line line = lines.get(heading.firstLine());
            return Math.abs(line.y - bookmark.y()) - 10 * line.size;
        }));
    }

    private static boolean isNumbered(String whole, String title) {
        return !title.isEmpty()
                && whole.endsWith(title)
                && NUMBERING
                        .matcher(whole)
                        .region(0, whole.length() - title.length())
                        .matches();
    }

    private static Heading place(PdfOutline.Bookmark bookmark, List<Line> lines) {
        int before =
                (int) lines.stream().takeWhile(line -> line.y < bookmark.y()).count();
        return new Heading(before, 0, bookmark.level(), bookmark.title());
    }

    private List<Heading> bySize(List<Line> lines) {
        List<Heading> headings = new ArrayList<>();
        int end;
        for (int first = 0; first < lines.size(); first = end) {
            Line line = lines.get(first);
            end = first + 1;
            if (isLarge(line)) {
                while (end < lines.size()
                        && lines.get(end).table == null
                        && Math.abs(lines.get(end).size - line.size) < 0.5
                        && Math.abs(lines.get(end).y - lines.get(end - 1).y) < 1.6 * line.size) {
                    end++;
                }
                String text = textOf(lines.subList(first, end));
                int level = Math.min(LEVELS_BY_SIZE, largeSizes.indexOf(Math.round(line.size)) + 1);
                if (end - first <= MAX_LINES && text.length() <= MAX_CHARS) {
                    headings.add(new Heading(first, end - first, level, text));
                }
            }
        }
        return headings;
    }

    private boolean isLarge(Line line) {
        return line.table == null
                && line.size >= 1.15 * bodySize
                && line.text.chars().filter(Character::isLetter).count() >= 2;
    }

    private static String textOf(List<Line> lines) {
        return lines.stream().map(line -> line.text).collect(Collectors.joining(" "));
    }

    private static String keyOf(String text) {
        return NOT_WORD.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
