package dev.freshet.connectors.newrelic;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** A span of time to ask about. Every query names one, since NerdGraph's own defaults are an hour or a day. */
record Window(Instant from, Instant to) {
    /** As far back as anything is looked for. */
    static final Duration LONGEST = Duration.ofDays(395);

    /** For a clock that is behind New Relic's. */
    private static final Duration AHEAD = Duration.ofHours(1);

    private static final Duration SHORTEST = Duration.ofSeconds(1);

    interface Reader {
        /** Gives false if there were so many results that some may be missing. */
        boolean read(Window window) throws IOException;
    }

    static Window since(Instant from) {
        return new Window(from, Instant.now().plus(AHEAD));
    }

    static Window longest() {
        return since(Instant.now().minus(LONGEST));
    }

    /** Halves the window until no part is full. The halves overlap, as it is not known whether a window holds its ends. */
    void readInParts(Reader reader) throws IOException {
        if (reader.read(this)) {
            return;
        }
        Duration length = Duration.between(from, to);
        if (length.compareTo(SHORTEST) <= 0) {
            throw new IOException("The second after " + from + " has more results than 'window-limit' lets be read");
        }
        Instant middle = from.plus(length.dividedBy(2));
        new Window(from, middle.plusMillis(1)).readInParts(reader);
        new Window(middle.minusMillis(1), to).readInParts(reader);
    }

    Map<String, Long> asVariable() {
        return Map.of("startTime", from.toEpochMilli(), "endTime", to.toEpochMilli());
    }
}
