package dev.freshet.extraction.pdf;

import java.text.Bidi;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The fragments on one baseline, from left to right. */
final class Line {
    private static final float CELL_GAP = 1.1f;
    private static final Pattern MARKER =
            Pattern.compile("[•◦▪▫■●○‣∙·–*\\uf0a7\\uf0b7\\uf0d8-]|\\(?(?:\\w{1,2}|[ivx]{3,4}|[IVX]{3,4})[.)]");
    private static final Pattern CLAUSE = Pattern.compile("(?:\\d{1,2}|[IVX]{1,4})(?:\\.\\w{1,2}){1,5}\\.?");
    private static final Pattern LEADERS = Pattern.compile("(?: ?\\.){5,200}+");

    final List<Fragment> fragments;
    final String text;
    final float left;
    final float right;
    final float y;
    final float size;
    /** The ruled table that it stands for. */
    final @Nullable Table table;

    private Line(List<Fragment> unsorted) {
        fragments = unsorted.stream()
                .sorted(Comparator.comparingDouble(Fragment::left))
                .toList();
        Fragment widest = Collections.max(fragments, Comparator.comparingDouble(Fragment::width));
        left = fragments.get(0).left();
        right = Collections.max(fragments, Comparator.comparingDouble(Fragment::right))
                .right();
        y = widest.y();
        size = widest.size();
        table = widest.table();
        text = table == null ? textOf(fragments) : widest.text();
    }

    private Line(Line place, String text) {
        this.fragments = place.fragments;
        this.left = place.left;
        this.right = place.right;
        this.y = place.y;
        this.size = place.size;
        this.table = place.table;
        this.text = text;
    }

    Line withText(String other) {
        return new Line(this, other);
    }

    /** From top to bottom. */
    static List<Line> of(List<Fragment> fragments) {
        List<Line> lines = new ArrayList<>();
        List<Fragment> row = new ArrayList<>();
        for (Fragment fragment : fragments.stream()
                .sorted(Comparator.comparingDouble(Fragment::y))
                .toList()) {
            if (!row.isEmpty()
                    && (fragment.table() != null
                            || row.get(0).table() != null
                            || fragment.y() - row.get(0).y()
                                    > 0.5
                                            * Math.min(
                                                    fragment.size(),
                                                    1.5 * row.get(0).size()))) {
                lines.add(new Line(row));
                row.clear();
            }
            row.add(fragment);
        }
        if (!row.isEmpty()) {
            lines.add(new Line(row));
        }
        return lines;
    }

    boolean isMonospaced() {
        return fragments.stream().allMatch(Fragment::monospaced);
    }

    boolean isBold() {
        return fragments.stream().allMatch(Fragment::bold);
    }

    /** A number such as 2.1 is a marker before words that start close by, and otherwise a cell. */
    private boolean startsWithMarker() {
        Fragment first = fragments.get(0);
        return MARKER.matcher(first.text()).matches()
                || (fragments.size() == 2
                        && fragments.get(1).left() - first.left() < 5 * size
                        && Character.isLetter(fragments.get(1).text().charAt(0))
                        && CLAUSE.matcher(first.text()).matches());
    }

    /** Its parts between wide gaps. A list's marker stays with its text. */
    List<Line> cells() {
        List<Line> cells = new ArrayList<>();
        int from = 0;
        for (int i = 1; i < fragments.size(); i++) {
            boolean afterMarker = i == 1 && startsWithMarker();
            if (!afterMarker && fragments.get(i).left() - fragments.get(i - 1).right() > CELL_GAP * size) {
                cells.add(new Line(fragments.subList(from, i)));
                from = i;
            }
        }
        cells.add(from == 0 ? this : new Line(fragments.subList(from, fragments.size())));
        return cells;
    }

    private static String textOf(List<Fragment> fragments) {
        StringBuilder text = new StringBuilder();
        Fragment previous = null;
        for (Fragment fragment : fragments) {
            float gap = previous == null ? 0 : (fragment.left() - previous.right()) / fragment.size();
            // A table's cell can run over into the next.
            if (gap > Fragments.WORD_GAP || (gap < -0.2 && fragment.text().length() > 1)) {
                text.append(' ');
            }
            text.append(fragment.text());
            previous = fragment;
        }
        String line = inReadingOrder(text.toString());
        return line.contains(". . .") || line.contains("....")
                ? LEADERS.matcher(line).replaceAll(" … ")
                : line;
    }

    /** A page shows Arabic and Hebrew from right to left, but their numbers from left to right. */
    private static String inReadingOrder(String shown) {
        if (!Bidi.requiresBidi(shown.toCharArray(), 0, shown.length())) {
            return shown;
        }
        long rightToLeft =
                shown.chars().filter(c -> Character.isLetter(c) && c >= 0x590).count();
        boolean mostly =
                rightToLeft * 2 >= shown.chars().filter(Character::isLetter).count();
        Bidi bidi = new Bidi(shown, mostly ? Bidi.DIRECTION_RIGHT_TO_LEFT : Bidi.DIRECTION_LEFT_TO_RIGHT);
        byte[] levels = new byte[bidi.getRunCount()];
        String[] runs = new String[levels.length];
        for (int i = 0; i < runs.length; i++) {
            levels[i] = (byte) bidi.getRunLevel(i);
            StringBuilder run = new StringBuilder(shown.substring(bidi.getRunStart(i), bidi.getRunLimit(i)));
            runs[i] = (levels[i] % 2 == 1 ? run.reverse() : run).toString();
        }
        Bidi.reorderVisually(levels, 0, runs, 0, runs.length);
        return Normalizer.normalize(String.join("", runs), Normalizer.Form.NFKC);
    }
}
