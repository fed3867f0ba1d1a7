package dev.freshet.connectors.sync;

import dev.freshet.connectors.Part;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link PartScanner} knows of one part, under whose lock it is used. */
final class PartProgress {
    final Task polls;
    final Task listings;
    Part part;
    /** When its last successful poll began. */
    @Nullable
    Instant polledAt;
    /** When its last whole listing began. */
    @Nullable
    Instant listedAt;
    /** Until which round it is polled every time. */
    long busyUntil;
    /** What its unfinished listing has offered, or null if that was begun by an earlier process or not at all. */
    @Nullable
    Set<String> offered;

    Instant listingBegan = Instant.EPOCH;
    /** Whether its next listing is wanted for a change, and so goes first and does not resume. */
    boolean urgent;

    Duration listingTime = Duration.ZERO;
    long listingRequests;

    PartProgress(Part part, SourceDefinition definition, @Nullable Instant listedAt) {
        this.part = part;
        this.listedAt = listedAt;
        this.polls = new Task(definition.pollInterval());
        this.listings = new Task(Collections.min(
                List.of(definition.listInterval(), definition.pollInterval().multipliedBy(5))));
    }

    boolean isPolled() {
        return part.pollEvery() > 0;
    }

    /** The parts take their turns spread over the rounds. */
    boolean hasTurnIn(long round) {
        return isPolled()
                && (round < busyUntil || Math.floorMod(round + part.id().hashCode(), part.pollEvery()) == 0);
    }

    /** The first poll takes the position from which later ones go on. */
    boolean mayList() {
        return !isPolled() || polls.hasRunSince(Instant.EPOCH.plusMillis(1));
    }

    Optional<String> error() {
        return polls.error().or(listings::error);
    }

    Optional<Instant> readersConfirmedAt() {
        return Optional.ofNullable(isPolled() && part.pollsSeeReaders() ? polledAt : listedAt);
    }
}
