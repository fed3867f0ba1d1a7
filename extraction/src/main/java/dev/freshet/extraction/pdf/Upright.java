package dev.freshet.extraction.pdf;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.text.TextPosition;
import org.apache.pdfbox.util.Matrix;

/** Turns a page so that its lines are level: by the quarter turn that its text has, and by the few degrees of a scan. */
final class Upright {
    private static final double MIN_SLOPE = 0.0015;
    private static final double MAX_SLOPE = 0.2;
    private static final int MIN_SAMPLES = 6;
    private static final int MAX_SAMPLES = 100;

    private final PDRectangle box;
    private final int direction;
    private final float sin;
    private final float cos;

    /** @param glyphs of one direction, as they were drawn */
    Upright(List<TextPosition> glyphs, PDRectangle box) {
        this.box = box;
        direction = (int) glyphs.get(0).getDir();
        double slope = slopeOfGlyphs(glyphs);
        slope = Math.abs(slope) < MIN_SLOPE ? slopeOfWords(glyphs) : slope;
        double angle = Math.abs(slope) < MIN_SLOPE || Math.abs(slope) > MAX_SLOPE ? 0 : Math.atan(slope);
        sin = (float) Math.sin(angle);
        cos = (float) Math.cos(angle);
    }

    float height() {
        return direction % 180 == 0 ? box.getHeight() : box.getWidth();
    }

    Glyph glyph(TextPosition glyph, Face face) {
        float x = glyph.getXDirAdj();
        float y = glyph.getYDirAdj();
        float left = x * cos + y * sin;
        String text = glyph.getUnicode().isBlank() ? " " : face.decode(glyph.getVisuallyOrderedUnicode());
        return new Glyph(text, left, left + glyph.getWidthDirAdj(), y * cos - x * sin, sizeOf(glyph), face);
    }

    /** @param point in the page's own coordinates */
    Point2D.Float point(Point2D.Float point) {
        float across = point.x - box.getLowerLeftX();
        float up = point.y - box.getLowerLeftY();
        Point2D.Float turned = switch (direction) {
            case 90 -> new Point2D.Float(up, across);
            case 180 -> new Point2D.Float(box.getWidth() - across, up);
            case 270 -> new Point2D.Float(box.getHeight() - up, box.getWidth() - across);
            default -> new Point2D.Float(across, box.getHeight() - up);
        };
        return new Point2D.Float(turned.x * cos + turned.y * sin, turned.y * cos - turned.x * sin);
    }

    /** Fonts of bitmaps have a scale that says nothing of their size. */
    private static float sizeOf(TextPosition glyph) {
        float size = Math.abs(glyph.getYScale());
        return size < 2 ? 10 : size;
    }

    private static double slopeOfGlyphs(List<TextPosition> glyphs) {
        int step = 1 + glyphs.size() / MAX_SAMPLES;
        return median(IntStream.iterate(0, i -> i < glyphs.size(), i -> i + step)
                .mapToDouble(i -> {
                    Matrix matrix = glyphs.get(i).getTextMatrix();
                    return -Math.tan(
                            Math.IEEEremainder(Math.atan2(matrix.getShearY(), matrix.getScaleX()), Math.PI / 2));
                })
                .toArray());
    }

    /** Some scanners set each word level, a little lower or higher than the one before. */
    private static double slopeOfWords(List<TextPosition> glyphs) {
        List<Double> slopes = new ArrayList<>();
        TextPosition start = glyphs.get(0);
        TextPosition previous = start;
        for (int i = 1; i < Math.min(glyphs.size(), 5 * MAX_SAMPLES); i += 2) {
            TextPosition glyph = glyphs.get(i);
            float run = glyph.getXDirAdj() - start.getXDirAdj();
            if (glyph.getXDirAdj() < previous.getXDirAdj() - sizeOf(glyph)
                    || Math.abs(glyph.getYDirAdj() - previous.getYDirAdj()) > 0.7 * sizeOf(glyph)) {
                start = glyph;
            } else if (run > 8 * sizeOf(glyph)) {
                slopes.add((double) (glyph.getYDirAdj() - start.getYDirAdj()) / run);
            }
            previous = glyph;
        }
        double slope = slopes.size() < MIN_SAMPLES
                ? 0
                : median(slopes.stream().mapToDouble(Double::doubleValue).toArray());
        // The cells of a table may stand at different heights too, but not all on one slope.
        return slopes.stream()
                                .filter(other -> Math.abs(other - slope) < Math.abs(slope) / 2)
                                .count()
                        > 0.7 * slopes.size()
                ? slope
                : 0;
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
