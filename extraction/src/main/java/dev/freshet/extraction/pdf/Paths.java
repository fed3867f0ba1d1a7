package dev.freshet.extraction.pdf;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pdfbox.cos.COSBase;
import org.apache.pdfbox.cos.COSNumber;
import org.apache.pdfbox.util.Matrix;

/** Follows a page's drawing operators, and keeps the straight lines that they paint. */
final class Paths {
    /** More than this is a map or a drawing. */
    private static final int MAX_SEGMENTS = 20_000;
    /** A filled shape that is thinner than this, in points, is a line. */
    private static final float THIN = 3;

    record Segment(Point2D.Float from, Point2D.Float to) {}

    private final List<Segment> painted = new ArrayList<>();
    private final List<List<Point2D.Float>> path = new ArrayList<>();
    private int points;

    /** Whether it was an operator of paths. */
    boolean follow(String operator, List<COSBase> operands, Matrix matrix) {
        switch (operator) {
            case "m", "c", "v", "y" -> {
                int last = operands.size() - 2;
                start(matrix.transformPoint(number(operands, last), number(operands, last + 1)));
            }
            case "l" -> extend(matrix.transformPoint(number(operands, 0), number(operands, 1)));
            case "re" -> {
                float x = number(operands, 0);
                float y = number(operands, 1);
                start(matrix.transformPoint(x, y));
                extend(matrix.transformPoint(x + number(operands, 2), y));
                extend(matrix.transformPoint(x + number(operands, 2), y + number(operands, 3)));
                extend(matrix.transformPoint(x, y + number(operands, 3)));
                close();
            }
            case "h" -> close();
            case "s", "b", "b*" -> {
                close();
                paint(this::stroke);
            }
            case "S", "B", "B*" -> paint(this::stroke);
            case "f", "F", "f*" -> paint(this::fill);
            case "n" -> paint(clip -> {});
            default -> {
                return false;
            }
        }
        return true;
    }

    List<Segment> segments() {
        return painted.size() > MAX_SEGMENTS ? List.of() : painted;
    }

    private void start(Point2D.Float point) {
        if (points++ < MAX_SEGMENTS) {
            path.add(new ArrayList<>(List.of(point)));
        }
    }

    private void extend(Point2D.Float point) {
        if (!path.isEmpty() && points++ < MAX_SEGMENTS) {
            path.get(path.size() - 1).add(point);
        }
    }

    private void close() {
        if (!path.isEmpty()) {
            extend(path.get(path.size() - 1).get(0));
        }
    }

    private void paint(Consumer<List<Point2D.Float>> how) {
        if (painted.size() <= MAX_SEGMENTS) {
            path.forEach(how);
        }
        path.clear();
        points = 0;
    }

    private void stroke(List<Point2D.Float> corners) {
        for (int i = 1; i < corners.size(); i++) {
            painted.add(new Segment(corners.get(i - 1), corners.get(i)));
        }
    }

    private void fill(List<Point2D.Float> corners) {
        if (corners.size() == 4 || corners.size() == 5) {
            int shortSide =
                    corners.get(0).distance(corners.get(1)) < corners.get(1).distance(corners.get(2)) ? 0 : 1;
            if (corners.get(shortSide).distance(corners.get(shortSide + 1)) < THIN) {
                painted.add(new Segment(
                        between(corners.get(shortSide), corners.get(shortSide + 1)),
                        between(corners.get(shortSide + 2), corners.get((shortSide + 3) % 4))));
            }
        }
    }

    private static Point2D.Float between(Point2D.Float a, Point2D.Float b) {
        return new Point2D.Float((a.x + b.x) / 2, (a.y + b.y) / 2);
    }

    private static float number(List<COSBase> operands, int index) {
        return index >= 0 && index < operands.size() && operands.get(index) instanceof COSNumber number
                ? number.floatValue()
                : 0;
    }
}
