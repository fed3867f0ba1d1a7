package dev.freshet.chunker.split;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;

/** Cuts text into pieces that each fit a frame, going to a worse seam only where a better one leaves too much. */
final class RecursiveSplitter {
    private final TokenBudget frame;
    private final List<Boundary> seams;
    private final int forcedDepth;
    private final RepeatedHeader lead;
    private final Consumer<Piece> out;
    private int bodyStart;

    /** @param grain a seam at which to cut even what fits, or one that is not among {@code seams} for none */
    RecursiveSplitter(
            TokenBudget frame, List<Boundary> seams, Boundary grain, RepeatedHeader lead, Consumer<Piece> out) {
        this.frame = frame;
        this.seams = seams;
        this.forcedDepth = seams.indexOf(grain) + 1;
        this.lead = lead;
        this.out = out;
    }

    /** @param bodyStart where any headings end: nothing before it is cut off, short of cutting between words */
    void divide(int from, int bodyStart, int to, Boundary before) {
        this.bodyStart = bodyStart;
        divide(from, to, before, 0, true);
    }

    /** @return false if there was only white space */
    private boolean divide(int from, int to, Boundary before, int depth, boolean mayFit) {
        String text = frame.text();
        Span span = Span.trimmed(text, from, to);
        if (span.isEmpty()) {
            return false;
        }
        boolean last = depth == seams.size();
        boolean measure = depth >= forcedDepth && (mayFit || depth == forcedDepth);
        if (last || measure) {
            Piece piece = frame.measure(last ? span : span.indented(text, from), before, lead);
            if (last || frame.fits(piece, piece, piece.tokens())) {
                out.accept(piece);
                return true;
            }
        }
        Boundary seam = seams.get(depth);
        Matcher matcher = seam.matcher(text);
        boolean keepsHeadings = bodyStart < span.end() && seam.strength() > Boundary.WORD.strength();
        int searchFrom = keepsHeadings ? Math.max(bodyStart, span.start()) : span.start();
        Boundary next = before;
        for (int start = from; start < span.end(); ) {
            int end = seam.next(matcher, text, Math.max(start, searchFrom), span.end());
            boolean smaller = start > from || end < span.end();
            if (divide(start, end, next, depth + 1, smaller)) {
                next = seam;
            }
            start = end;
        }
        return true;
    }
}
