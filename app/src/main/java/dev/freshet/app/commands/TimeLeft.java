package dev.freshet.app.commands;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** Estimates how long the waiting chunks will take, from how fast chunks have lately got their vectors. */
public final class TimeLeft {
    private static final Duration WINDOW = Duration.ofSeconds(30);

    private record Sample(Instant at, long embedded) {}

    private final Deque<Sample> samples = new ArrayDeque<>();

    /** A clause to end a line of progress with. */
    public String describe(long chunks, long pending, Instant now) {
        if (pending == 0) {
            reset();
            return "";
        }
        samples.addLast(new Sample(now, Math.max(0, chunks - pending)));
        while (samples.getFirst().at().plus(WINDOW).isBefore(now)) {
            samples.removeFirst();
        }
        long millis = Duration.between(samples.getFirst().at(), now).toMillis();
        long done = samples.getLast().embedded() - samples.getFirst().embedded();
        String waiting = String.format(Locale.ROOT, ", %,d to embed", pending);
        if (millis < 2000 || done <= 0) {
            return waiting;
        }
        long seconds = Math.max(1, pending * millis / done / 1000);
        return waiting + ", about " + (seconds < 100 ? seconds + " s" : Math.round(seconds / 60.0) + " min") + " left";
    }

    public void reset() {
        samples.clear();
    }
}
