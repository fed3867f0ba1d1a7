package dev.freshet.connectors.github;

import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One repository as parts that fail on their own: its readers, its issues, its runs and its code. */
final class RepositoryParts {
    /** Covers GitHub's lag in listing a change, and the difference between its clock and ours. */
    private static final Duration OVERLAP = Duration.ofMinutes(5);

    /** What all repositories share. */
    record Services(
            GitHubSettings settings,
            Issues issues,
            Runs runs,
            Code code,
            Hints hints,
            BiConsumer<String, Optional<String>> leftOut) {}

    private final Services services;
    private final @Nullable Instant inherited;
    private final List<Part> parts = new ArrayList<>();
    private volatile Repository repository;
    /** How seldom the polls that seldom find anything come. */
    private volatile int every = 1;

    /** @param inherited when it was last scanned, before it had parts */
    RepositoryParts(Repository repository, Services services, @Nullable Instant inherited) {
        this.repository = repository;
        this.services = services;
        this.inherited = inherited;
        GitHubSettings settings = services.settings();
        parts.add(new ReadersPart());
        if (settings.wants(GitHubSettings.Kind.ISSUES) || settings.wants(GitHubSettings.Kind.PULLS)) {
            parts.addAll(List.of(new IssuesPart(), new CommentsPart()));
        }
        if (settings.wants(GitHubSettings.Kind.RUNS)) {
            parts.add(new RunsPart());
        }
        if (settings.wants(GitHubSettings.Kind.CODE)) {
            parts.add(new CodePart());
        }
    }

    static String partOf(long repository, String kind) {
        return repository + "/" + kind;
    }

    List<Part> refresh(Repository now, int every) {
        Repository before = repository;
        repository = now;
        this.every = every;
        if (!now.version().equals(before.version()) || !now.readers().equals(before.readers())) {
            parts.stream()
                    .filter(Part::isListed)
                    .forEach(part -> services.hints().rescan(part.id()));
        } else if (!now.pushedAt().equals(before.pushedAt())
                && services.settings().wants(GitHubSettings.Kind.CODE)) {
            services.hints().poll(partOf(now.id(), Code.KIND));
        }
        return parts;
    }

    private abstract class Piece implements Part {
        private final String kind;

        Piece(String kind) {
            this.kind = kind;
        }

        @Override
        public String id() {
            return partOf(repository.id(), kind);
        }

        @Override
        public String name() {
            return repository.name();
        }

        @Override
        public boolean holds(String itemId) {
            return itemId.startsWith(id() + "/");
        }

        @Override
        public int pollEvery() {
            return every;
        }

        Optional<Instant> since(Scan scan) {
            return scan.checkpoint()
                    .map(Instant::parse)
                    .or(() -> Optional.ofNullable(inherited).map(time -> time.minus(OVERLAP)));
        }

        /** The position moves only with a change, so that an idle poll repeats its request and is told "not modified". */
        void save(Scan scan, Optional<Instant> since, Instant latest) {
            Instant next = latest.minus(OVERLAP).truncatedTo(ChronoUnit.SECONDS);
            scan.saveCheckpoint(since.filter(next::isBefore).orElse(next).toString());
        }
    }

    /** Asks nothing of GitHub. When the repository goes private, all its documents follow at once. */
    private final class ReadersPart extends Piece {
        private @Nullable Readers offered;

        ReadersPart() {
            super("readers");
        }

        @Override
        public int pollEvery() {
            return 1;
        }

        @Override
        public boolean isListed() {
            return false;
        }

        @Override
        public void poll(Scan scan) throws IOException {
            Readers readers = repository.readers();
            if (scan.isOnDemand()) {
                services.hints().groupChanged(Repository.groupName(repository.id()));
            }
            if (!readers.equals(offered)) {
                String prefix = repository.id() + "/";
                for (String id : scan.knownIds(known -> known.startsWith(prefix))) {
                    scan.offer(Item.ofReaders(id, readers));
                }
                offered = readers;
            }
        }
    }

    private final class IssuesPart extends Piece {
        IssuesPart() {
            super(Issues.KIND);
        }

        @Override
        public int pollEvery() {
            return 1;
        }

        @Override
        public void poll(Scan scan) throws IOException {
            Optional<Instant> since = since(scan);
            save(
                    scan,
                    since,
                    since.isEmpty() ? Instant.now() : services.issues().listSince(repository, since.get(), scan));
        }

        @Override
        public void list(Scan scan) throws IOException {
            services.leftOut().accept(name(), services.issues().listAll(() -> repository, scan));
        }
    }

    private final class CommentsPart extends Piece {
        private Set<Issues.Comment> seen = Set.of();

        CommentsPart() {
            super("comments");
        }

        @Override
        public boolean isListed() {
            return false;
        }

        @Override
        public void poll(Scan scan) throws IOException {
            Optional<Instant> since = since(scan);
            Set<Issues.Comment> found =
                    since.isEmpty() ? Set.of() : Set.copyOf(services.issues().commentsSince(repository, since.get()));
            found.stream()
                    .filter(comment -> !seen.contains(comment))
                    .map(Issues.Comment::issue)
                    .distinct()
                    .forEach(services.hints()::changed);
            seen = found;
            save(
                    scan,
                    since,
                    found.stream()
                            .map(Issues.Comment::updatedAt)
                            .max(Comparator.naturalOrder())
                            .or(() -> since)
                            .orElseGet(Instant::now));
        }
    }

    private final class RunsPart extends Piece {
        RunsPart() {
            super(Runs.KIND);
        }

        @Override
        public void poll(Scan scan) throws IOException {
            if (services.runs().hasListed(repository)) {
                services.runs().list(repository, scan, false);
            }
        }

        @Override
        public void list(Scan scan) throws IOException {
            services.runs().list(repository, scan, true);
        }
    }

    private final class CodePart extends Piece {
        CodePart() {
            super(Code.KIND);
        }

        @Override
        public void poll(Scan scan) throws IOException {
            if (services.code().isOpen(repository)) {
                services.code().list(repository, scan);
            } else if (scan.isOnDemand()
                    || scan.checkpoint()
                            .filter(pushed -> !pushed.equals(repository.pushedAt()))
                            .isPresent()) {
                // A clone takes too long for a poll.
                services.hints().rescan(id());
            }
            scan.saveCheckpoint(repository.pushedAt());
        }

        @Override
        public void list(Scan scan) throws IOException {
            services.code().list(repository, scan);
        }
    }
}
