package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** When the next scan is due, and whether it is to be a full one. Thread-safe. */
final class ScanSchedule {
    /** A listing is followed by at least this many times its own length without one. */
    static final int REST = 3;

    record Due(boolean full, boolean onDemand) {}

    private final Duration pollInterval;
    private final Duration listInterval;
    private final Backoff retries;
    private Instant nextScan = Instant.EPOCH;
    private Instant nextListing = Instant.EPOCH;
    private boolean requested = true;
    /** Whether the running scan is one that was asked for. */
    private boolean answering;

    private boolean listing;

    /** When the running scan should next break off for a poll. */
    private Instant nextBreak = Instant.MAX;

    private boolean demanded;
    private boolean listingDemanded;
    private boolean answeringDemand;

    ScanSchedule(Duration pollInterval, Duration listInterval) {
        this.pollInterval = pollInterval;
        this.listInterval = listInterval;
        this.retries = new Backoff(Duration.ofSeconds(1), pollInterval);
    }

    synchronized void request(boolean full) {
        requested = true;
        nextBreak = Instant.EPOCH;
        if (full) {
            nextListing = Instant.EPOCH;
        }
    }

    /** A request from outside, which stands until a scan has answered it without failing. */
    synchronized void demand(boolean full) {
        demanded = true;
        listingDemanded |= full;
        request(full);
    }

    /** True from a request until the scan that answers it has ended. */
    synchronized boolean hasRequest() {
        return requested || answering;
    }

    /** Starts a scan if one is due. */
    synchronized Optional<Due> begin() {
        Instant now = Instant.now();
        if (!requested && now.isBefore(nextScan)) {
            return Optional.empty();
        }
        answering = requested;
        requested = false;
        listing = !now.isBefore(nextListing);
        if (listing) {
            nextListing = now.plus(listInterval);
        }
        nextScan = Instant.MAX;
        nextBreak = now.plus(pollInterval);
        // A plain sync that happens to meet a scheduled listing has not asked for a full one.
        answeringDemand = listing ? listingDemanded : demanded;
        demanded = false;
        listingDemanded = false;
        return Optional.of(new Due(listing, answeringDemand));
    }

    /** A request still gets a scan of its own afterwards. */
    synchronized boolean takePollRequest() {
        Instant now = Instant.now();
        if (now.isBefore(nextBreak)) {
            return false;
        }
        nextBreak = now.plus(pollInterval);
        return true;
    }

    synchronized void succeeded(boolean itemsToRetry, Duration took) {
        if (listing && nextListing.isAfter(Instant.EPOCH)) {
            nextListing = Collections.max(List.of(nextListing, Instant.now().plus(took.multipliedBy(REST))));
        }
        if (!itemsToRetry) {
            retries.reset();
        }
        Instant poll = Instant.now().plus(itemsToRetry ? retries.next() : pollInterval);
        end(nextListing.isAfter(Instant.EPOCH) ? Collections.min(List.of(poll, nextListing)) : poll);
    }

    synchronized void failed() {
        demanded |= answeringDemand;
        listingDemanded |= answeringDemand && listing;
        if (listing) {
            nextListing = Instant.EPOCH;
        }
        end(Instant.now().plus(retries.next()));
    }

    /** Brings a full scan forward, but not so that a source that is down gets hammered. */
    synchronized void retryFully() {
        if (nextListing.isAfter(Instant.EPOCH)) {
            nextListing = Instant.EPOCH;
            nextScan = Collections.min(List.of(nextScan, Instant.now().plus(retries.next())));
        }
    }

    private void end(Instant next) {
        answering = false;
        nextScan = Collections.min(List.of(nextScan, next));
    }

    synchronized Duration untilNext() {
        return Duration.between(Instant.now(), nextScan).plusMillis(1);
    }
}
