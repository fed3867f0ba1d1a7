package dev.freshet.chunker.split;

import java.util.List;

/**
 * A paragraph, heading, code block or the like. A document's blocks, laid end to end, are its whole text.
 *
 * @param seam what lies between it and the block before
 * @param header a heading's Markdown without its marks, a table's first two lines or a code block's fence
 * @param headerEnd where a table's or code block's header ends in the text
 * @param level of a heading, from 1
 */
record Block(Kind kind, int start, int end, Boundary seam, String header, int headerEnd, int level) {
    enum Kind {
        HEADING,
        PROSE,
        /** Source code or front matter, which splits at lines. */
        LINES,
        /** A code block or table, which splits at lines too, but only if the model cannot take it whole. */
        WHOLE;

        List<Boundary> seams() {
            return this == LINES || this == WHOLE ? Boundary.OF_LINES : Boundary.OF_PROSE;
        }
    }

    static Block of(Kind kind, int start, int end, Boundary seam) {
        return new Block(kind, start, end, seam, "", 0, 0);
    }

    Block within(int from, int to) {
        return new Block(kind, from, to, seam, header, headerEnd, level);
    }
}
