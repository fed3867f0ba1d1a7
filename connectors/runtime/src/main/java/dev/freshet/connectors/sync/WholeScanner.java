package dev.freshet.connectors.sync;

import dev.freshet.connectors.sync.FetchQueue.Lane;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.KafkaException;

/** Scans a source that has no parts: one scan at a time, on the calling thread. */
final class WholeScanner implements Scanner {
    private final SyncContext context;
    private final ScanSchedule schedule;
    private final Set<String> parked = ConcurrentHashMap.newKeySet();
    private boolean settingConfirmed;

    WholeScanner(SyncContext context) {
        this.context = context;
        this.schedule = new ScanSchedule(
                context.definition().pollInterval(), context.definition().listInterval());
    }

    @Override
    public void request(boolean full, boolean onDemand) {
        if (onDemand) {
            schedule.demand(full);
        } else {
            schedule.request(full);
        }
    }

    @Override
    public void request(String part, boolean full, boolean onDemand) {
        request(full, onDemand);
    }

    @Override
    public void park(String id) {
        parked.add(id);
        schedule.retryFully();
    }

    @Override
    public boolean isQuiet() {
        return !schedule.hasRequest();
    }

    @Override
    public Duration advance(Ledger ledger) {
        schedule.begin().ifPresent(due -> scan(ledger, due));
        return schedule.untilNext();
    }

    private void scan(Ledger ledger, ScanSchedule.Due due) {
        List<String> troubled = ledger.troubled();
        // A full scan may take hours to reach them.
        Set<String> retried = Set.copyOf(parked);
        retried.forEach(context.fetches()::hint);
        // Its polls come on the same thread, so it can leave them no quota.
        context.traffic().enrol(false);
        Instant began = Instant.now();
        try (Run run = new Run(ledger, due)) {
            run.run(context.source()::scan);
            if (due.full()) {
                parked.removeAll(retried);
            }
            if (run.hasWritten()) {
                context.groups().request(false);
            }
            context.fetches().addAll(troubled, Lane.BULK);
            if (!settingConfirmed) {
                // A scan can succeed without reaching every item.
                context.fetches().addAll(ledger.ids(ChangeDetector::isProvisional), Lane.BULK);
                settingConfirmed = true;
            }
            context.status().scanned(Duration.between(began, Instant.now()));
            context.status()
                    .progressed(
                            began,
                            due.full() || context.definition().fixedReaders().isPresent() ? began : null);
            schedule.succeeded(!ledger.troubled().isEmpty(), run.ownTime());
        } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
            schedule.failed();
            if (e instanceof KafkaException trouble) {
                throw trouble;
            }
            context.status().failed(ChangeDetector.describe(e));
        }
    }

    @Override
    public void close() {}

    private final class Run extends ScanRun {
        private final Set<String> offered = new HashSet<>();

        Run(Ledger ledger, ScanSchedule.Due due) {
            super(WholeScanner.this.context, ledger, due.full(), due.onDemand());
        }

        @Override
        protected void offered(String id) {
            if (isFull()) {
                offered.add(id);
            }
        }

        @Override
        public Optional<String> checkpoint() {
            return ledger.checkpoint();
        }

        @Override
        public void saveCheckpoint(String position) {
            flush(position);
        }

        @Override
        public boolean takePollRequest() {
            return schedule.takePollRequest();
        }

        @Override
        public void listedEverything() throws IOException {
            if (!isFull()) {
                return;
            }
            flush(null);
            // What is skipped or unreadable proves nothing: a bare mount point can hold stray files.
            if (offered.stream().map(ledger::get).noneMatch(entry -> entry == null || entry.getChecksum() != null)) {
                context.checkEmptiness(ledger);
            }
            context.verify(knownIds(id -> !offered.contains(id)));
        }
    }
}
