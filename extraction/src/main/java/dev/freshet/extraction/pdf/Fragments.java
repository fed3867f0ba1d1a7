package dev.freshet.extraction.pdf;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.connectors.extract.text.Runs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Joins glyphs that were drawn next to each other. */
final class Fragments {
    /** In font sizes, as are the other measures. */
    static final float WORD_GAP = 0.14f;

    private static final float FRAGMENT_GAP = 0.8f;
    private static final float RAISED = 0.2f;
    private static final float LOWERED = 0.1f;
    private static final float SMALLER = 0.9f;

    private record Placed(Glyph glyph, boolean spaced, boolean struck) {}

    private final List<Fragment> fragments = new ArrayList<>();
    private final List<Placed> run = new ArrayList<>();
    private final Rules rules;
    private float right;
    private float y;
    private float size;

    private Fragments(Rules rules) {
        this.rules = rules;
    }

    /** @param struck the indexes of glyphs that take their room but give no text */
    static List<Fragment> of(List<Glyph> glyphs, BitSet struck, Rules rules) {
        Fragments joiner = new Fragments(rules);
        boolean spaced = false;
        for (int i = 0; i < glyphs.size(); i++) {
            boolean blank = glyphs.get(i).text().isBlank();
            if (!blank) {
                joiner.add(glyphs.get(i), spaced, struck.get(i));
            }
            spaced = blank;
        }
        joiner.endRun();
        return joiner.fragments;
    }

    private void add(Glyph glyph, boolean afterSpace, boolean struck) {
        boolean spaced = false;
        if (!run.isEmpty()) {
            Glyph last = run.get(run.size() - 1).glyph();
            float scale = Math.max(size, glyph.size());
            float gap = glyph.left() - right;
            spaced = afterSpace || gap > WORD_GAP * scale;
            boolean isScript = Math.min(size, glyph.size()) < SMALLER * scale && !spaced;
            if (Math.abs(glyph.y() - y) > (isScript ? 0.7 : 0.5) * scale
                    || gap > FRAGMENT_GAP * scale
                    || glyph.left() < last.left() - 0.15 * scale
                    || (spaced && Rules.anyBetween(rules.down(), right - 0.5f, glyph.left() + 0.5f, y - scale / 3))) {
                endRun();
            } else if (glyph.text().equals(last.text())
                    && glyph.left() - last.left() < (glyph.right() - glyph.left()) / 3) {
                return;
            }
        }
        if (run.isEmpty() || glyph.size() > size) {
            size = glyph.size();
            y = glyph.y();
        }
        right = run.isEmpty() ? glyph.right() : Math.max(right, glyph.right());
        run.add(new Placed(glyph, spaced && !run.isEmpty(), struck));
    }

    private void endRun() {
        if (run.isEmpty()) {
            return;
        }
        boolean monospaced = true;
        boolean bold = true;
        for (Placed placed : run) {
            monospaced &= placed.glyph().face().monospaced();
            bold &= placed.glyph().face().bold();
        }
        Fragment fragment = new Fragment(
                text(), run.get(0).glyph().left(), right, y, size, monospaced, bold, fragments.size(), null);
        run.clear();
        if (!fragment.text().isEmpty() && !isDrawnTwice(fragment)) {
            fragments.add(fragment);
        }
    }

    /** A script touches its word. A whole word that is smaller and higher is how a scan's text layer wavers. */
    private String text() {
        Runs text = new Runs();
        Glyph base = run.get(0).glyph();
        for (int i = 0; i < run.size(); i++) {
            Placed placed = run.get(i);
            if (i == 0 || placed.spaced()) {
                base = baseOfWord(i);
                text.add(text.isEmpty() || placed.struck() ? "" : " ");
            }
            if (!placed.struck()) {
                Look.Script script = scriptOf(placed.glyph(), base);
                text.add(placed.glyph().text(), script == Look.Script.BASELINE ? Look.PLAIN : Look.PLAIN.with(script));
            }
        }
        return text.take().strip();
    }

    private Glyph baseOfWord(int start) {
        Glyph base = run.get(start).glyph();
        for (int i = start + 1; i < run.size() && !run.get(i).spaced(); i++) {
            base = run.get(i).glyph().size() > base.size() ? run.get(i).glyph() : base;
        }
        return base;
    }

    private static Look.Script scriptOf(Glyph glyph, Glyph base) {
        float rise = (base.y() - glyph.y()) / base.size();
        boolean smaller = glyph.size() < SMALLER * base.size();
        if (rise > (smaller ? RAISED : 1.4f * RAISED)) {
            return Look.Script.SUPER;
        }
        return smaller && rise < -LOWERED ? Look.Script.SUB : Look.Script.BASELINE;
    }

    /** Bold type and shadows are often the same text, drawn again a little to the side. */
    private boolean isDrawnTwice(Fragment fragment) {
        return fragments.subList(Math.max(0, fragments.size() - 4), fragments.size()).stream()
                .anyMatch(other -> other.text().equals(fragment.text())
                        && Math.abs(other.left() - fragment.left()) < size / 6
                        && Math.abs(other.y() - y) < size / 6);
    }
}
