package dev.freshet.connectors.github;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.github.GitHubSettings.Part;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Follows some repositories. One that cannot be read is listed as failed, and holds up no other. */
final class GitHubSource implements Source {
    /** Covers GitHub's lag in listing a change, and the difference between its clock and ours. */
    private static final Duration OVERLAP = Duration.ofMinutes(5);

    private static final Pattern ID = Pattern.compile("(?s)(\\d{1,18})/(issue|run|git)/(.+)");

    private final GitHubSettings settings;
    private final SourceContext context;
    private final GitHubApi api;
    private final Repositories finder;
    private final Issues issues;
    private final Runs runs;
    private final Code code;
    private final Collaborators collaborators;
    /** Each repository as it was when it was last listed in full. */
    private final Map<Long, Repository> listed = new HashMap<>();

    private final Set<String> reportedProblems = new HashSet<>();
    private volatile @Nullable Map<Long, Repository> repositories;
    /** Repositories whose collaborators the token may not list. */
    private volatile Set<Long> closedToUs = Set.of();

    private volatile @Nullable Hints hints;

    GitHubSource(GitHubSettings settings, SourceContext context) {
        this.settings = settings;
        this.context = context;
        this.api = new GitHubApi(settings);
        this.finder = new Repositories(api, settings, context);
        this.issues = new Issues(api, settings);
        this.runs = new Runs(api, settings.maxRuns());
        this.code = new Code(settings, context.cacheFolder());
        this.collaborators = new Collaborators(api, settings.accounts());
    }

    @Override
    public void watch(Hints hints) {
        this.hints = hints;
    }

    @Override
    public void scan(Scan scan) throws IOException {
        ObjectNode scannedAt =
                Json.MAPPER.readTree(scan.checkpoint().orElse("{}")).withObjectProperty("scannedAt");
        Repositories.Found found = look();
        Map<String, String> problems = new TreeMap<>();
        found.missing()
                .forEach(name -> problems.put(name, "The repository does not exist, or the token may not read it"));
        for (Repository atStart : found.byId().values()) {
            Repository repository = known().getOrDefault(atStart.id(), atStart);
            String key = String.valueOf(repository.id());
            Instant began = Instant.now().truncatedTo(ChronoUnit.SECONDS);
            Optional<Instant> since =
                    Optional.ofNullable(Json.time(scannedAt, "/" + key)).map(time -> time.minus(OVERLAP));
            // One that has gone private, or been renamed, changes all its items though none was edited.
            boolean all = scan.isFull() || since.isEmpty() || !repository.equals(listed.get(repository.id()));
            try {
                scanIssues(repository, since, all, scan);
                scannedAt.put(key, began.toString());
                if (settings.wants(Part.RUNS)) {
                    runs.list(repository, scan, all);
                }
                listed.put(repository.id(), repository);
            } catch (HttpStatusException e) {
                problems.put(repository.name(), "Its issues or runs cannot be read: " + e.getMessage());
            }
            scanCode(repository, scan)
                    .ifPresent(
                            cause -> problems.putIfAbsent(repository.name(), "Its code cannot be fetched: " + cause));
            if (closedToUs.contains(repository.id())) {
                problems.put(
                        repository.name(),
                        "Nobody can find its documents, because the token may not list its collaborators");
            }
            scan.saveCheckpoint(
                    Json.MAPPER.writeValueAsString(new TreeMap<>(Map.of("version", 1, "scannedAt", scannedAt))));
        }
        report(problems, scan);
        code.keepOnly(found.byId().keySet());
        scan.listedEverything();
    }

    /** Finds the repositories afresh. A change of readers cannot wait for a scan, which may be long or fail. */
    private synchronized Repositories.Found look() throws IOException {
        Map<Long, Repository> before = known();
        Repositories.Found found = finder.find(before.values());
        repositories = found.byId();
        Hints runtime = hints;
        found.byId().forEach((id, now) -> {
            if (runtime != null && !before.getOrDefault(id, now).readers().equals(now.readers())) {
                runtime.changedUnder(id + "/");
            }
        });
        return found;
    }

    private Map<Long, Repository> known() {
        return requireNonNullElse(repositories, Map.of());
    }

    private void scanIssues(Repository repository, Optional<Instant> since, boolean all, Scan scan) throws IOException {
        if (settings.wants(Part.ISSUES) || settings.wants(Part.PULLS)) {
            Set<Long> commentedOn = since.isEmpty() ? Set.of() : issues.commentedOn(repository, since.get());
            if (all) {
                issues.listAll(repository, scan, commentedOn);
            } else {
                issues.listSince(repository, since.orElseThrow(), scan, commentedOn);
            }
        }
    }

    private Optional<String> scanCode(Repository repository, Scan scan) throws InterruptedIOException {
        try {
            if (settings.wants(Part.CODE)) {
                code.list(repository, scan);
            }
            return Optional.empty();
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** A repository's trouble is listed under its name, which no item's id can be. */
    private void report(Map<String, String> problems, Scan scan) throws IOException {
        reportedProblems.stream().filter(name -> !problems.containsKey(name)).forEach(scan::delete);
        reportedProblems.clear();
        for (Map.Entry<String, String> problem : problems.entrySet()) {
            reportedProblems.add(problem.getKey());
            scan.offer(Item.unusable(problem.getKey(), problem.getValue()));
        }
    }

    @Override
    public Optional<Item> fetch(String id) throws IOException {
        Map<Long, Repository> known = repositories;
        if (known == null) {
            throw new SourceUnavailableException("The repositories have not been listed yet");
        }
        Matcher parts = ID.matcher(id);
        Repository repository = parts.matches() ? known.get(Long.valueOf(parts.group(1))) : null;
        if (repository == null) {
            return Optional.empty();
        }
        try {
            return fetch(repository, parts.group(2), parts.group(3));
        } catch (SourceUnavailableException | InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            // Its readers are known even so, and the old text must not stay under others.
            return Optional.of(new Item(id, repository.readers(), null, () -> {
                throw e;
            }));
        }
    }

    private Optional<Item> fetch(Repository repository, String kind, String rest) throws IOException {
        if (kind.equals(Code.KIND)) {
            return settings.wants(Part.CODE)
                    ? code.fetch(repository, Repository.itemId(repository.id(), kind, rest))
                    : Optional.empty();
        }
        long number = Long.parseLong(rest);
        if (kind.equals(Runs.KIND)) {
            return settings.wants(Part.RUNS) ? runs.fetch(repository, number) : Optional.empty();
        }
        return issues.fetch(repository, number);
    }

    /** A bad token gets 401, so only an organization that lists no repository at all is in doubt. */
    @Override
    public boolean isTrulyEmpty() {
        return settings.organization().isEmpty() || !known().isEmpty();
    }

    @Override
    public Map<String, Set<String>> groups() throws IOException {
        Map<String, Set<String>> groups = new HashMap<>();
        Set<Long> closed = new HashSet<>();
        for (Repository repository : context.fixedReaders().isPresent()
                ? List.<Repository>of()
                : look().byId().values()) {
            try {
                if (!repository.isPublic()) {
                    groups.put(
                            Repository.groupOf(repository.id(), context),
                            collaborators.of(repository).stream()
                                    .flatMap(Optional::stream)
                                    .collect(Collectors.toSet()));
                }
            } catch (HttpStatusException e) {
                if (e.status() >= 500) {
                    throw e;
                }
                closed.add(repository.id());
            }
        }
        Hints runtime = hints;
        if (!closed.equals(closedToUs) && runtime != null) {
            closedToUs = closed;
            runtime.rescan();
        }
        return groups;
    }

    @Override
    public List<Check> check() throws IOException {
        return new GitHubChecks(api, settings, context, collaborators).run(finder);
    }

    @Override
    public void close() {
        code.close();
    }
}
