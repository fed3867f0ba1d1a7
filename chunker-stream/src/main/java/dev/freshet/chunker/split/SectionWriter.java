package dev.freshet.chunker.split;

import java.util.function.Consumer;

/** Makes the passages of one section from its blocks. */
final class SectionWriter {
    private final TokenBudget frame;
    private final Pages pages;
    private final Cohesion cohesion;
    private final PieceMerger joiner;
    private int endOfPage;

    SectionWriter(TokenBudget frame, Pages pages, Cohesion cohesion, Consumer<Passage> out) {
        this.frame = frame;
        this.pages = pages;
        this.cohesion = cohesion;
        this.joiner = new PieceMerger(frame, cohesion, run -> frame.write(run, out));
    }

    /** @param from the block's start, or that of the headings above it, which should not be left on their own */
    void add(int from, Block block) {
        RepeatedHeader lead = frame.lead(block);
        if (block.kind() == Block.Kind.WHOLE) {
            if (pages.endOfPageAt(from) > block.start() && addWhole(from, block, lead)) {
                return;
            }
            if (from < block.start() && fitsWhole(measure(block.start(), block, lead))) {
                divide(from, Block.of(Block.Kind.PROSE, from, block.start(), block.seam()), RepeatedHeader.NONE);
                addWhole(block.start(), block, lead);
                return;
            }
        }
        divide(from, block, lead);
    }

    void close() {
        joiner.flush();
    }

    private boolean addWhole(int from, Block block, RepeatedHeader lead) {
        Piece piece = measure(from, block, lead);
        if (!fitsWhole(piece)) {
            return false;
        }
        accept(piece);
        return true;
    }

    private Piece measure(int from, Block block, RepeatedHeader lead) {
        Span span = Span.trimmed(frame.text(), from, block.end()).indented(frame.text(), from);
        return frame.measure(span, block.seam(), lead);
    }

    private boolean fitsWhole(Piece piece) {
        return TokenBudget.fits(piece, piece, piece.tokens(), frame.roomForWholeBlock());
    }

    private void divide(int from, Block block, RepeatedHeader lead) {
        RecursiveSplitter divider =
                new RecursiveSplitter(frame, block.kind().seams(), cohesion.grain(), lead, this::accept);
        for (int start = from; start < block.end(); ) {
            int end = Math.min(block.end(), pages.endOfPageAt(start));
            divider.divide(start, block.start(), end, block.seam());
            start = end;
        }
    }

    private void accept(Piece piece) {
        if (piece.start() >= endOfPage) {
            joiner.flush();
            endOfPage = pages.endOfPageAt(piece.start());
        }
        joiner.accept(piece);
    }
}
