package dev.freshet.chunker.split;

import java.util.List;

/** Says how readily neighbouring pieces join into one passage. */
interface Cohesion {
    /** The rank of a join that must not be made. */
    long NEVER = Long.MAX_VALUE;

    Cohesion BY_STRUCTURE = new StructuralCohesion();

    /** The seam at which prose is always cut, so that it can be ranked. {@link Boundary#ITEM} leaves paragraphs whole. */
    Boundary grain();

    /** For each piece, the rank of its join with the one before. Lower ranks are joined first. */
    long[] ranks(String text, List<Piece> pieces);
}
