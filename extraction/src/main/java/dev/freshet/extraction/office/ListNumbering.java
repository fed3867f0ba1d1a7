package dev.freshet.extraction.office;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Numbers the items of a document's lists. An item restarts the levels below its own. */
final class ListNumbering {
    private static final int LEVELS = 10;

    private final Map<String, int[]> byList = new HashMap<>();

    String next(String list, int depth, int start) {
        int[] counts = byList.computeIfAbsent(list, unused -> new int[LEVELS]);
        int level = Math.max(0, Math.min(depth, LEVELS - 1));
        Arrays.fill(counts, level + 1, LEVELS, 0);
        return (start + counts[level]++) + ".";
    }
}
