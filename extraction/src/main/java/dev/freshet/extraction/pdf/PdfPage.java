package dev.freshet.extraction.pdf;

import java.util.ArrayList;
import java.util.List;

/** One page's text on its way from glyphs to paragraphs. */
final class PdfPage {
    final int index;
    float height;
    /** From top to bottom at first, and in reading order once columns are found. */
    List<Line> lines = List.of();
    /** Text that runs in another direction than most, such as a chart's axis. */
    final List<Line> turned = new ArrayList<>();

    Rules rules = Rules.NONE;
    /** Whether it has many glyphs whose font does not say which letters they are. */
    boolean lacksLetters;

    boolean hasStruckText;

    PdfPage(int index) {
        this.index = index;
    }

    int chars() {
        return lines.stream().mapToInt(line -> line.text.length()).sum();
    }
}
