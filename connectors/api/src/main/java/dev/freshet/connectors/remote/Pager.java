package dev.freshet.connectors.remote;

import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.http.Request;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Follows a listing that may be too heavy for its server, or hold an entry that breaks any page it is on. A page that
 * fails is asked for in smaller sizes. An entry that fails alone is stepped round or, failing that, the rest of the
 * listing is read from its other end. Thread-safe.
 */
public final class Pager {
    private static final List<Integer> SMALLER = List.of(100, 25, 5, 1);
    private static final int PAGES_BEFORE_GROWING = 20;
    private static final int MOST_STEPS_IN_A_ROW = 3;
    private static final Duration SIZE_KEPT = Duration.ofHours(1);

    /** @param next the cursor of the page that follows, or an empty string at the end */
    public record Page<T>(List<T> entries, String next) {}

    /** @param cursor empty for the first page */
    public record Slot(String cursor, int size, boolean reversed) {
        /** A smaller page is the better second attempt. */
        public Request prepare(Request request) {
            return request.retried(size == 1);
        }
    }

    public interface Listing<T> {
        Page<T> read(Slot slot) throws IOException;

        /** The cursor after the one entry in the slot, if that can be had without reading it. */
        default Optional<String> stepRound(Slot slot) throws IOException {
            return Optional.empty();
        }

        default boolean isReversible() {
            return false;
        }
    }

    private record TimedOut(int sizeThatWorks, Instant at) {}

    private final List<Integer> sizes;
    private volatile TimedOut timedOut = new TimedOut(0, Instant.EPOCH);

    public Pager(int fullSize) {
        sizes = Stream.concat(Stream.of(fullSize), SMALLER.stream().filter(size -> size < fullSize))
                .toList();
    }

    /** For a list that is of no use in part, such as a group's members. */
    public <T> List<T> all(Listing<T> listing) throws IOException {
        List<T> all = new ArrayList<>();
        // Only its reading is passed on, so that nothing is stepped round.
        follow(slot -> listing.read(slot), "", page -> all.addAll(page.entries()));
        return all;
    }

    /**
     * @param from a cursor that an earlier call passed on. If the service rejects it, the listing starts again.
     * @param pages hears of each page. Its cursor is one to resume from, or empty.
     * @return why some entry was left out, if one was
     */
    public <T> Optional<String> follow(Listing<T> listing, String from, Sink<Page<T>> pages) throws IOException {
        Pass<T> forwards = new Pass<>(listing, false, pages);
        Optional<IOException> stop = forwards.run(from);
        if (stop.isEmpty()) {
            return forwards.leftOut;
        }
        if (!listing.isReversible()) {
            throw stop.get();
        }
        Pass<T> backwards = new Pass<>(listing, true, page -> pages.accept(new Page<>(page.entries(), "")));
        if (backwards.run("").isEmpty()) {
            return backwards.leftOut;
        }
        // An end that gives nothing may be the bad entry, or a listing that has broken down.
        if (backwards.entries == 0 && !(forwards.entries > 0 && answers(listing))) {
            throw stop.get();
        }
        return Optional.of(String.valueOf(stop.get().getMessage()));
    }

    private static boolean answers(Listing<?> listing) throws IOException {
        try {
            listing.read(new Slot("", 1, false));
            return true;
        } catch (IOException e) {
            Faults.causeOfOne(e);
            return false;
        }
    }

    private int largest() {
        TimedOut last = timedOut;
        return last.at().plus(SIZE_KEPT).isAfter(Instant.now()) ? last.sizeThatWorks() : 0;
    }

    private final class Pass<T> {
        private final Listing<T> listing;
        private final boolean reversed;
        private final Sink<Page<T>> pages;
        private Optional<String> leftOut = Optional.empty();
        private long entries;
        /** An index into the sizes. */
        private int step = largest();

        private int pagesAtThisSize;
        private int steppedRound;

        Pass(Listing<T> listing, boolean reversed, Sink<Page<T>> pages) {
            this.listing = listing;
            this.reversed = reversed;
            this.pages = pages;
        }

        /** Gives the failure that it could not get past. */
        Optional<IOException> run(String from) throws IOException {
            Set<String> seen = new HashSet<>();
            String cursor = from;
            while (true) {
                Slot slot = new Slot(cursor, sizes.get(step), reversed);
                Page<T> page;
                try {
                    page = listing.read(slot);
                    succeeded();
                } catch (IOException e) {
                    String cause = Faults.causeOfOne(e);
                    if (Faults.isRejection(e)) {
                        if (cursor.isEmpty() || !seen.isEmpty()) {
                            throw e;
                        }
                        cursor = "";
                        continue;
                    }
                    if (shrink(e)) {
                        continue;
                    }
                    Optional<String> after = stepRound(slot);
                    if (after.isEmpty()) {
                        return Optional.of(e);
                    }
                    leftOut = Optional.of(cause);
                    page = new Page<>(List.of(), after.get());
                }
                entries += page.entries().size();
                // A place is kept only once the listing is known to go on after it.
                if (steppedRound == 0) {
                    pages.accept(page);
                }
                cursor = page.next();
                if (cursor.isEmpty()) {
                    return Optional.empty();
                }
                if (!seen.add(cursor)) {
                    throw new IOException("A listing leads back to a page that it has already given");
                }
            }
        }

        private void succeeded() {
            if (steppedRound > 0 || ++pagesAtThisSize == PAGES_BEFORE_GROWING) {
                step = steppedRound > 0 ? largest() : Math.max(largest(), step - 1);
                pagesAtThisSize = 0;
            }
            steppedRound = 0;
        }

        private boolean shrink(IOException failure) {
            if (step == sizes.size() - 1) {
                return false;
            }
            step++;
            pagesAtThisSize = 0;
            // Each such failure takes the server's whole patience, so other listings should not repeat it.
            if (failure instanceof HttpStatusException answer && answer.status() == 504 && sizes.get(step) >= 25) {
                timedOut = new TimedOut(step, Instant.now());
            }
            return true;
        }

        private Optional<String> stepRound(Slot slot) throws IOException {
            try {
                return ++steppedRound > MOST_STEPS_IN_A_ROW ? Optional.empty() : listing.stepRound(slot);
            } catch (IOException e) {
                Faults.causeOfOne(e);
                return Optional.empty();
            }
        }
    }
}
