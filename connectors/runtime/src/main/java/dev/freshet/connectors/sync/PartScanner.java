package dev.freshet.connectors.sync;

import dev.freshet.concurrent.Backoff;
import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.http.Traffic;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Parallel;
import dev.freshet.connectors.remote.Sink;
import dev.freshet.connectors.sync.FetchQueue.Lane;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Scans a source part by part. Every poll interval a survey finds the parts, and a round of polls follows. Listings have
 * threads of their own. A part that fails is listed, backs off and resumes, while the others go on.
 */
final class PartScanner implements Scanner {
    private static final int LISTINGS = 4;
    private static final int BUSY_ROUNDS = 30;
    private static final int LONGEST_STRETCH = 12;
    private static final Duration SAVED_EVERY = Duration.ofSeconds(1);

    private final SyncContext context;
    private final CompositeSource source;
    private final SourceDefinition definition;
    private final Runnable wake;
    private final ExecutorService threads;
    private final LiveBudget pollBudget = new LiveBudget();
    private final Set<String> parked = ConcurrentHashMap.newKeySet();
    private final Set<PartRun> runs = ConcurrentHashMap.newKeySet();
    private final Backoff itemRetries;

    private final Map<String, PartProgress> parts = new LinkedHashMap<>();
    private final Task surveys;
    private CompositeSource.Survey survey = new CompositeSource.Survey(List.of(), Map.of(), false);
    private boolean down;
    private boolean pollsWanted;
    private boolean pollsDemanded;
    private boolean listingsWanted;
    private boolean listingsDemanded;
    private long round;
    private Instant nextRound = Instant.EPOCH;
    private Instant nextFreshSurvey = Instant.EPOCH;
    /** Since when every part is awaited to be listed, after which what no part has claimed is looked at. */
    private @Nullable Instant listingsBegan;

    private boolean listingsWhole;
    /** Counts what has ended, so that nothing is called quiet before its outcome is listed. */
    private long endings;

    private Map<String, String> groupProblems = Map.of();
    private long reportedEndings = -1;

    // For the thread that calls advance.
    private @Nullable Ledger opened;
    private Instant nextItemRetry = Instant.MAX;
    private Instant savedAt = Instant.EPOCH;

    PartScanner(SyncContext context, CompositeSource source, Runnable wake) {
        this.context = context;
        this.source = source;
        this.definition = context.definition();
        this.wake = wake;
        this.threads = Executors.newCachedThreadPool(Threads.daemon("part-" + definition.key()));
        this.surveys = new Task(definition.pollInterval());
        this.itemRetries = new Backoff(Duration.ofSeconds(1), definition.pollInterval());
        request(true, false);
    }

    @Override
    public synchronized void request(boolean full, boolean onDemand) {
        surveys.request(false);
        pollsWanted = true;
        pollsDemanded |= onDemand;
        listingsWanted |= full;
        listingsDemanded |= full && onDemand;
    }

    @Override
    public synchronized void request(String id, boolean full, boolean onDemand) {
        PartProgress part = parts.get(id);
        if (part == null || (full && onDemand)) {
            // It may be new, or gone.
            surveys.request(false);
        }
        if (part != null && full && part.part.isListed()) {
            part.listings.request(onDemand);
            part.urgent = true;
        } else if (part != null && part.isPolled()) {
            part.polls.request(onDemand);
            part.busyUntil = round + BUSY_ROUNDS;
        }
    }

    @Override
    public synchronized void park(String id) {
        parked.add(id);
        surveys.schedule(Instant.now().plusSeconds(1));
    }

    @Override
    public synchronized boolean isQuiet() {
        return reportedEndings == endings
                && isAnswered()
                && groupProblems.equals(context.groups().problems());
    }

    private boolean isAnswered() {
        return !surveys.isAwaited()
                && runs.stream().noneMatch(ScanRun::hasWritten)
                && parts.values().stream().noneMatch(part -> part.polls.isAwaited() || part.listings.isAwaited());
    }

    @Override
    public Duration advance(Ledger ledger) {
        if (!ledger.equals(opened)) {
            ledger.checkpoint().ifPresent(checkpoint -> source.inherit(Json.MAPPER.readTree(checkpoint)));
            // What the last ledger lost is in no cache's record of what has changed.
            request(true, opened != null);
            opened = ledger;
        }
        startDue(ledger);
        retryItems(ledger);
        report(ledger);
        return Duration.ofMillis(isQuiet() ? 250 : 50);
    }

    private synchronized void startDue(Ledger ledger) {
        Instant now = Instant.now();
        surveys.schedule(surveys.isRunning() || surveys.error().isPresent() ? Instant.MAX : nextRound);
        if (surveys.isReady(now)) {
            startSurvey(ledger, now);
        }
        if (down) {
            parts.values().forEach(part -> {
                part.polls.postpone();
                part.listings.postpone();
            });
            return;
        }
        startPolls(ledger, now);
        startListings(ledger, now);
    }

    /** What a survey was asked for when it began. */
    private record Round(
            boolean polls,
            boolean awaited,
            boolean pollsDemanded,
            boolean listings,
            boolean listingsDemanded,
            boolean afresh) {}

    private void startSurvey(Ledger ledger, Instant now) {
        Round asked = new Round(
                pollsWanted || !now.isBefore(nextRound),
                pollsWanted,
                pollsDemanded,
                listingsWanted,
                listingsDemanded,
                listingsWanted || !now.isBefore(nextFreshSurvey));
        pollsWanted = false;
        pollsDemanded = false;
        listingsWanted = false;
        listingsDemanded = false;
        nextRound = asked.polls() ? now.plus(definition.pollInterval()) : nextRound;
        surveys.begin();
        threads.execute(() -> {
            context.traffic().enrol(false);
            AtomicBoolean signedIn = new AtomicBoolean();
            AtomicReference<CompositeSource.@Nullable Survey> found = new AtomicReference<>();
            String error = attempt(() -> {
                source.authenticate();
                signedIn.set(true);
                CompositeSource.Survey result = source.survey(asked.afresh());
                if (result.parts().stream().noneMatch(Part::isListed) && result.complete()) {
                    context.checkEmptiness(ledger);
                }
                found.set(result);
            });
            surveyed(ledger, asked, signedIn.get(), found.get(), error);
            wake.run();
        });
    }

    /** If only the survey has failed, the parts that are known go on. */
    private synchronized void surveyed(
            Ledger ledger,
            Round asked,
            boolean signedIn,
            CompositeSource.@Nullable Survey found,
            @Nullable String error) {
        endings++;
        down = !signedIn;
        if (found == null) {
            pollsWanted |= asked.awaited() && down;
            listingsWanted |= asked.listings();
            listingsDemanded |= asked.listingsDemanded();
            context.status().failed(String.valueOf(error));
        } else {
            if (asked.afresh()) {
                beginListings();
            }
            follow(found, ledger);
            List.copyOf(parked).forEach(id -> {
                parked.remove(id);
                context.fetches().hint(id);
            });
            context.status().scanned(Duration.between(surveys.began(), Instant.now()));
        }
        round += asked.polls() ? 1 : 0;
        for (PartProgress part : down ? List.<PartProgress>of() : parts.values()) {
            if (asked.awaited() && part.isPolled()) {
                part.polls.request(asked.pollsDemanded());
            } else if (asked.polls() && part.hasTurnIn(round)) {
                part.polls.schedule(Instant.EPOCH);
            }
            boolean retry = asked.pollsDemanded() && part.listings.error().isPresent();
            if (part.part.isListed() && ((asked.listings() && found != null) || retry)) {
                part.listings.request(asked.listingsDemanded());
            }
        }
        if (asked.pollsDemanded() && !down) {
            context.fetches().addAll(ledger.troubled(), Lane.BULK);
        }
        surveys.end(error);
    }

    private void beginListings() {
        nextFreshSurvey = Instant.now().plus(definition.listInterval());
        if (listingsBegan == null) {
            listingsBegan = Instant.now();
            listingsWhole = true;
            source.listingsBegin();
            context.groups().listingsBegin();
        }
    }

    private void follow(CompositeSource.Survey found, Ledger ledger) {
        survey = found;
        Set<String> lost = new HashSet<>(parts.keySet());
        for (Part part : found.parts()) {
            lost.remove(part.id());
            parts.computeIfAbsent(part.id(), id -> newProgress(part, ledger)).part = part;
        }
        parts.keySet().removeAll(lost);
        verify(lost, ledger);
    }

    private PartProgress newProgress(Part part, Ledger ledger) {
        PartProgress progress =
                new PartProgress(part, definition, ledger.stateOf(part.id()).getListedAt());
        if (progress.isPolled()) {
            progress.polls.request(false);
        }
        if (part.isListed()) {
            progress.listings.request(false);
        }
        return progress;
    }

    private void verify(Set<String> lost, Ledger ledger) {
        context.verify(
                lost.stream().flatMap(part -> ledger.idsOf(part).stream()).toList());
        lost.forEach(ledger::forget);
    }

    private void endListingsIfAllRan(Ledger ledger, Instant began) {
        if (parts.values().stream().anyMatch(part -> part.part.isListed() && !part.listings.hasRunSince(began))) {
            return;
        }
        listingsBegan = null;
        if (survey.complete()) {
            Set<String> unknown = ledger.parts();
            unknown.removeAll(parts.keySet());
            verify(unknown, ledger);
        }
        if (listingsWhole && survey.complete()) {
            source.listingsEnded();
            context.groups().listingsEnded();
        }
        context.fetches().addAll(ledger.ids(ChangeDetector::isProvisional), Lane.BULK);
    }

    /** One that a webhook names gets a thread even while a round has all the usual ones. */
    private void startPolls(Ledger ledger, Instant now) {
        long running =
                parts.values().stream().filter(part -> part.polls.isRunning()).count();
        List<PartProgress> ready = parts.values().stream()
                .filter(part -> part.polls.isReady(now))
                .sorted(Comparator.comparing((PartProgress part) -> !isUrgent(part))
                        .thenComparing(part -> part.polls.began()))
                .toList();
        for (PartProgress part : ready) {
            if (running++ >= (isUrgent(part) ? 2 * Parallel.CALLS : Parallel.CALLS)) {
                return;
            }
            boolean onDemand = part.polls.begin();
            Part polled = part.part;
            threads.execute(() -> poll(part, polled, onDemand, ledger));
        }
    }

    private boolean isUrgent(PartProgress part) {
        return part.polls.isRequested() && round < part.busyUntil;
    }

    private void poll(PartProgress progress, Part part, boolean onDemand, Ledger ledger) {
        context.traffic().enrol(false);
        boolean placed = ledger.stateOf(part.id()).getPosition() != null;
        PartRun run = new PartRun(context, ledger, part, false, onDemand, new HashSet<>(), pollBudget);
        String error = scan(run, part::poll);
        boolean firstPlace = !placed && ledger.stateOf(part.id()).getPosition() != null;
        synchronized (this) {
            if (firstPlace && part.isListed() && progress.listings.began().isAfter(Instant.EPOCH)) {
                // Changes may have fallen between that listing and this position.
                progress.listings.request(false);
            }
            progress.polledAt = error == null ? progress.polls.began() : progress.polledAt;
            progress.busyUntil = run.hasWritten() ? round + BUSY_ROUNDS : progress.busyUntil;
            progress.polls.end(error);
            ended(run);
        }
    }

    /** First loads leave one thread to the parts that are loaded, whose listings find deletions and changed readers. */
    private void startListings(Ledger ledger, Instant now) {
        List<PartProgress> running = parts.values().stream()
                .filter(part -> part.listings.isRunning())
                .collect(Collectors.toCollection(ArrayList::new));
        List<PartProgress> ready = parts.values().stream()
                .filter(part -> part.listings.isReady(now) && part.mayList())
                .sorted(Comparator.comparing((PartProgress part) -> !part.urgent)
                        .thenComparing(part -> part.listings.began()))
                .toList();
        for (PartProgress part : ready) {
            boolean firstLoadsFull =
                    running.stream().filter(other -> other.listedAt == null).count() >= LISTINGS - 1;
            if (part.urgent
                    ? running.size() < 2 * LISTINGS
                    : running.size() < LISTINGS && !(part.listedAt == null && firstLoadsFull)) {
                running.add(part);
                startListing(part, ledger);
            }
        }
    }

    private void startListing(PartProgress progress, Ledger ledger) {
        Part part = progress.part;
        boolean onDemand = progress.listings.begin();
        boolean urgent = progress.urgent;
        progress.urgent = false;
        if (onDemand || urgent || ledger.stateOf(part.id()).getCursor() == null) {
            ledger.update(part.id(), state -> state.setCursor(null));
            progress.offered = new HashSet<>();
            progress.listingBegan = progress.listings.began();
            progress.listingTime = Duration.ZERO;
            progress.listingRequests = 0;
        }
        Set<String> offered = progress.offered;
        threads.execute(() -> list(progress, part, onDemand, !urgent, offered, ledger));
    }

    private void list(
            PartProgress progress,
            Part part,
            boolean onDemand,
            boolean background,
            @Nullable Set<String> offered,
            Ledger ledger) {
        Traffic.Caller caller = context.traffic().enrol(background);
        PartRun run = new PartRun(
                context,
                ledger,
                part,
                true,
                onDemand,
                offered == null ? new HashSet<>() : offered,
                context.scanBudget());
        String error = scan(run, part::list);
        if (error == null && offered != null) {
            context.verify(run.knownIdsOfPart().stream()
                    .filter(id -> !offered.contains(id))
                    .toList());
        }
        synchronized (this) {
            progress.listingTime = progress.listingTime.plus(run.ownTime());
            progress.listingRequests += caller.requests() - run.requestsLoading();
            listingsWhole &= error == null && offered != null;
            progress.listings.end(error);
            if (error == null) {
                progress.listedAt = offered == null ? progress.listedAt : progress.listingBegan;
                progress.offered = null;
                ledger.update(part.id(), state -> state.setCursor(null).setListedAt(progress.listedAt));
                progress.listings.reschedule(nextListingOf(progress));
            }
            ended(run);
        }
    }

    /** After the interval, or later if the listings of all parts together would take too much time or quota. */
    private Instant nextListingOf(PartProgress progress) {
        long requests =
                parts.values().stream().mapToLong(part -> part.listingRequests).sum();
        double stretch = Math.min(LONGEST_STRETCH, Math.max(1, (double) requests / source.requestsPerListInterval()));
        Duration all = parts.values().stream().map(part -> part.listingTime).reduce(Duration.ZERO, Duration::plus);
        Duration length = Collections.max(List.of(progress.listingTime, all.dividedBy(LISTINGS)));
        return Collections.max(List.of(
                progress.listings.began().plusMillis((long)
                        (definition.listInterval().toMillis() * stretch)),
                Instant.now().plus(length.multipliedBy(ScanSchedule.REST))));
    }

    private @Nullable String scan(PartRun run, Sink<Scan> work) {
        runs.add(run);
        try (run) {
            return attempt(() -> run.run(work));
        }
    }

    private void ended(PartRun run) {
        runs.remove(run);
        endings++;
        wake.run();
    }

    private interface Work {
        void run() throws IOException;
    }

    /** Gives the cause if it fails. */
    private static @Nullable String attempt(Work work) {
        try {
            work.run();
            return null;
        } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
            return ChangeDetector.describe(e);
        }
    }

    private void retryItems(Ledger ledger) {
        List<String> troubled = ledger.troubled();
        if (troubled.isEmpty()) {
            itemRetries.reset();
            nextItemRetry = Instant.MAX;
        } else if (nextItemRetry.equals(Instant.MAX)) {
            nextItemRetry = Instant.now().plus(itemRetries.next());
        } else if (Instant.now().isAfter(nextItemRetry)) {
            context.fetches().addAll(troubled, Lane.BULK);
            nextItemRetry = Instant.MAX;
        }
    }

    private void report(Ledger ledger) {
        Map<String, String> problems = new TreeMap<>();
        long reporting;
        synchronized (this) {
            boolean news = (isAnswered() && reportedEndings != endings)
                    || !groupProblems.equals(context.groups().problems());
            if (endings == 0 || (!news && savedAt.plus(SAVED_EVERY).isAfter(Instant.now()))) {
                return;
            }
            if (listingsBegan != null && !down && !surveys.isRunning()) {
                endListingsIfAllRan(ledger, listingsBegan);
            }
            reporting = endings;
            Map<String, String> failing = new TreeMap<>();
            parts.values()
                    .forEach(part -> part.error().ifPresent(cause -> failing.putIfAbsent(part.part.name(), cause)));
            context.status().partsFailed(failing);
            failing.forEach(
                    (name, cause) -> problems.put(name, "It cannot be read, and keeps its documents: " + cause));
            problems.putAll(survey.problems());
            context.status().surveyIncomplete(survey.complete() ? Map.of() : survey.problems());
            Instant seen = oldest(parts.values().stream()
                    .filter(PartProgress::isPolled)
                    .map(part -> Optional.ofNullable(part.polledAt)));
            context.status()
                    .progressed(
                            seen,
                            definition.fixedReaders().isPresent()
                                    ? seen
                                    : oldest(parts.values().stream()
                                            .filter(part -> part.part.isListed())
                                            .map(PartProgress::readersConfirmedAt)));
        }
        problems.putAll(source.problems());
        Map<String, String> ofGroups = context.groups().problems();
        problems.putAll(ofGroups);
        ledger.commitProblems(problems.entrySet().stream()
                .collect(Collectors.toMap(
                        problem -> Limits.cut(problem.getKey(), Limits.ID_BYTES),
                        Map.Entry::getValue,
                        (first, second) -> first)));
        ledger.saveParts();
        savedAt = Instant.now();
        synchronized (this) {
            reportedEndings = reporting;
            groupProblems = ofGroups;
        }
    }

    /** Null if any is not known. */
    private static @Nullable Instant oldest(Stream<Optional<Instant>> times) {
        return times.map(time -> time.orElse(Instant.MIN))
                .min(Comparator.naturalOrder())
                .filter(Instant.MIN::isBefore)
                .orElse(null);
    }

    @Override
    public void close() {
        Threads.stop(threads);
    }
}
