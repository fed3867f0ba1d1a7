package dev.freshet.extraction.pdf;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How most of a document is set.
 *
 * @param isTypewritten whether nearly all of it is monospaced, which then does not mark code
 */
record Typography(float bodySize, boolean isTypewritten) {
    static Typography of(List<PdfPage> pages) {
        Map<Integer, Long> charsBySize = new TreeMap<>();
        long chars = 0;
        long monospaced = 0;
        for (PdfPage page : pages) {
            for (Line line : page.lines) {
                charsBySize.merge(Math.round(line.size * 2), (long) line.text.length(), Long::sum);
                chars += line.text.length();
                monospaced += line.isMonospaced() ? line.text.length() : 0;
            }
        }
        return new Typography(mostUsual(charsBySize, 20) / 2f, monospaced > 0.8 * chars);
    }

    /** The usual distance between lines, in font sizes. Columns must have been told apart. */
    static float pitchOf(List<PdfPage> pages) {
        Map<Integer, Long> counts = new TreeMap<>();
        for (PdfPage page : pages) {
            for (int i = 1; i < page.lines.size(); i++) {
                Line above = page.lines.get(i - 1);
                float pitch = (page.lines.get(i).y - above.y) / above.size;
                if (pitch > 0.9 && pitch < 2.5) {
                    counts.merge(Math.round(pitch * 20), (long) above.text.length(), Long::sum);
                }
            }
        }
        return mostUsual(counts, 24) / 20f;
    }

    private static int mostUsual(Map<Integer, Long> counts, int otherwise) {
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(otherwise);
    }
}
