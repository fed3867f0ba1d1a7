package dev.freshet.extraction.pdf;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A page's level and upright lines, each joined from the pieces that it was drawn in, and sorted by where it stands. */
record Rules(List<Rule> across, List<Rule> down) {
    static final Rules NONE = new Rules(List.of(), List.of());
    /** In points. */
    static final float TOLERANCE = 2;

    private static final int MAX_RULES = 1000;

    /** @param at its y if it runs across, and its x if it runs down */
    record Rule(float at, float from, float to) {
        boolean covers(float position) {
            return position >= from - TOLERANCE && position <= to + TOLERANCE;
        }
    }

    static Rules of(List<Paths.Segment> segments, Upright upright) {
        List<Rule> across = new ArrayList<>();
        List<Rule> down = new ArrayList<>();
        for (Paths.Segment segment : segments) {
            Point2D.Float a = upright.point(segment.from());
            Point2D.Float b = upright.point(segment.to());
            float width = Math.abs(a.x - b.x);
            float height = Math.abs(a.y - b.y);
            if (height < 1 && width > TOLERANCE) {
                across.add(new Rule(a.y, Math.min(a.x, b.x), Math.max(a.x, b.x)));
            } else if (width < 1 && height > TOLERANCE) {
                down.add(new Rule(a.x, Math.min(a.y, b.y), Math.max(a.y, b.y)));
            }
        }
        Rules rules = new Rules(joined(across), joined(down));
        return rules.across.size() + rules.down.size() > MAX_RULES ? NONE : rules;
    }

    /** Whether one of the rules stands between two places, and reaches a position along its length. */
    static boolean anyBetween(List<Rule> rules, float from, float to, float position) {
        for (int i = firstFrom(rules, from); i < rules.size() && rules.get(i).at() <= to; i++) {
            if (rules.get(i).covers(position)) {
                return true;
            }
        }
        return false;
    }

    /** The index of the first that stands at a place or beyond it. */
    static int firstFrom(List<Rule> rules, float place) {
        int low = 0;
        int high = rules.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rules.get(middle).at() < place) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The glyphs that a line runs through. One that goes on beyond the words is a grid's, and strikes nothing out. */
    BitSet strikeOut(List<Glyph> glyphs) {
        BitSet struck = new BitSet();
        Map<Rule, List<Integer>> crossed = new HashMap<>();
        for (int i = 0; i < glyphs.size() && !across.isEmpty(); i++) {
            Glyph glyph = glyphs.get(i);
            for (int rule = firstFrom(across, glyph.y() - 0.5f * glyph.size());
                    rule < across.size() && across.get(rule).at() < glyph.y() - 0.15f * glyph.size();
                    rule++) {
                if (glyph.middle() > across.get(rule).from()
                        && glyph.middle() < across.get(rule).to()) {
                    crossed.computeIfAbsent(across.get(rule), unused -> new ArrayList<>())
                            .add(i);
                }
            }
        }
        crossed.forEach((rule, indexes) -> {
            List<Glyph> under = indexes.stream()
                    .map(glyphs::get)
                    .sorted(Comparator.comparingDouble(Glyph::left))
                    .toList();
            Glyph last = under.get(under.size() - 1);
            if (under.get(0).left() - rule.from() < 0.6 * last.size() && rule.to() - last.right() < 0.6 * last.size()) {
                indexes.forEach(struck::set);
            }
        });
        return struck;
    }

    private static List<Rule> joined(List<Rule> pieces) {
        pieces.sort(Comparator.comparingDouble(Rule::at));
        List<Rule> rules = new ArrayList<>();
        int end;
        for (int start = 0; start < pieces.size(); start = end) {
            float at = pieces.get(start).at();
            end = Math.max(start + 1, firstFrom(pieces, at + 1));
            int first = rules.size();
            for (Rule piece : pieces.subList(start, end).stream()
                    .sorted(Comparator.comparingDouble(Rule::from))
                    .toList()) {
                if (rules.size() > first && rules.get(rules.size() - 1).covers(piece.from())) {
                    Rule last = rules.remove(rules.size() - 1);
                    rules.add(new Rule(at, last.from(), Math.max(last.to(), piece.to())));
                } else {
                    rules.add(new Rule(at, piece.from(), piece.to()));
                }
            }
        }
        return rules;
    }
}
