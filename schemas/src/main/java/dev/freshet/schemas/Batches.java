package dev.freshet.schemas;

import java.util.ArrayList;
import java.util.List;

/** Cuts a list into pieces for calls or transactions of a bounded size. */
public final class Batches {
    private Batches() {}

    /** Views of the list, in order. Only the last may be shorter than {@code size}, and none is empty. */
    public static <T> List<List<T>> of(List<T> all, int size) {
        List<List<T>> batches = new ArrayList<>();
        for (int from = 0; from < all.size(); from += size) {
            batches.add(all.subList(from, Math.min(all.size(), from + size)));
        }
        return batches;
    }
}
