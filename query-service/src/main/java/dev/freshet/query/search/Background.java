package dev.freshet.query.search;

import dev.freshet.index.SearchIndex;
import java.util.List;

/**
 * How near a query's vector comes to passages by chance.
 *
 * @param crowded whether there are more passages than a search takes, so that some are sure to seem to the point
 * @param knownScale whether the model is the built-in one, whose cosines mean something by themselves
 */
public record Background(double cosine, boolean crowded, boolean knownScale) {
    static final Background NONE = new Background(0, false, false);

    private static final double UNRELATED_COSINE = 0.35;

    static Background of(List<SearchIndex.Hit> nearest, boolean crowded, boolean knownScale) {
        if (nearest.isEmpty()) {
            return NONE;
        }
        // With only a few documents, the last may be as much to the point as the first.
        return new Background(
                knownScale && !crowded
                        ? UNRELATED_COSINE
                        : nearest.get(nearest.size() - 1).score(),
                crowded,
                knownScale);
    }

    /** From 0 at the background to 1 at the query itself. */
    double marginOf(double other) {
        return Math.max(0, other - cosine) / Math.max(1 - cosine, 0.01);
    }
}
