package dev.freshet.chunker.split;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Joins pieces into runs that fit a frame. It tries each join once, in order of rank, and makes it if it fits. */
final class PieceMerger implements Consumer<Piece> {
    /** Bounds memory. A join depends only on nearby pieces, so those far from the last one can be settled early. */
    private static final int MAX_WAITING = 4096;

    private final TokenBudget frame;
    private final Cohesion cohesion;
    private final Consumer<List<Piece>> out;
    private final List<Piece> waiting = new ArrayList<>();

    PieceMerger(TokenBudget frame, Cohesion cohesion, Consumer<List<Piece>> out) {
        this.frame = frame;
        this.cohesion = cohesion;
        this.out = out;
    }

    @Override
    public void accept(Piece piece) {
        waiting.add(piece);
        if (waiting.size() == MAX_WAITING) {
            settle(MAX_WAITING * 3 / 4);
        }
    }

    /** Nothing that comes later joins what came before. */
    void flush() {
        if (!waiting.isEmpty()) {
            settle(waiting.size());
        }
    }

    /** Hands on the runs that start among the first pieces. */
    private void settle(int pieces) {
        int[] lastOfRun = join();
        int first = 0;
        while (first < pieces) {
            out.accept(List.copyOf(waiting.subList(first, lastOfRun[first] + 1)));
            first = lastOfRun[first] + 1;
        }
        waiting.subList(0, first).clear();
    }

    /** For the first piece of each run, the index of its last. */
    private int[] join() {
        int[] lastOfRun = IntStream.range(0, waiting.size()).toArray();
        int[] firstOfRun = lastOfRun.clone();
        long[] tokensOfRun = waiting.stream().mapToLong(Piece::tokens).toArray();
        long[] ranks = cohesion.ranks(frame.text(), waiting);
        List<Integer> joins = IntStream.range(1, waiting.size())
                .filter(i -> ranks[i] != Cohesion.NEVER)
                .boxed()
                .sorted(Comparator.comparingLong(i -> ranks[i]))
                .toList();
        for (int right : joins) {
            int first = firstOfRun[right - 1];
            int last = lastOfRun[right];
            long tokens = tokensOfRun[first] + tokensOfRun[right];
            if (frame.fits(waiting.get(first), waiting.get(last), tokens)) {
                lastOfRun[first] = last;
                firstOfRun[last] = first;
                tokensOfRun[first] = tokens;
            }
        }
        return lastOfRun;
    }
}
