package dev.freshet.connectors.github;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Follows some repositories. One that cannot be read is listed as failed, and holds up no other. */
final class GitHubSource extends CompositeSource {
    private static final Pattern ID = Pattern.compile("(?s)(\\d{1,18})/(issue|run|git)/(.+)");
    private static final Pattern GROUP = Pattern.compile("repository-(\\d{1,18})");
    /** Beyond this many, repositories take turns to be asked for edited comments, runs and unannounced pushes. */
    private static final int REPOSITORIES_IN_A_POLL = 50;

    private final GitHubSettings settings;
    private final GitHubApi api;
    private final Repositories finder;
    private final Issues issues;
    private final Runs runs;
    private final Code code;
    private final Collaborators collaborators;
    private final Map<Long, RepositoryParts> followed = new ConcurrentHashMap<>();
    private volatile Repositories.@Nullable Found found;
    private volatile JsonNode inherited = Json.MAPPER.missingNode();

    GitHubSource(GitHubSettings settings, SourceContext context) {
        super(context);
        this.settings = settings;
        this.api = new GitHubApi(settings);
        this.finder = new Repositories(api, settings, context);
        this.issues = new Issues(api, settings);
        this.runs = new Runs(api, settings.maxRuns());
        this.code = new Code(settings, context.cacheFolder());
        this.collaborators = new Collaborators(api, settings.accounts());
    }

    /** That call costs no quota. A bad token gets 401, and a server without limits 404. */
    @Override
    public String authenticate() throws IOException {
        api.send(api.get("/rate_limit"));
        return "a caller that " + settings.site() + " knows";
    }

    @Override
    public void inherit(JsonNode checkpoint) {
        inherited = checkpoint.path("scannedAt");
    }

    @Override
    public int requestsPerListInterval() {
        return 100;
    }

    @Override
    public Survey survey(boolean afresh) throws IOException {
        Repositories.Found now = look(true);
        Map<String, String> problems = new TreeMap<>();
        now.missing()
                .forEach(name -> problems.put(name, "The repository does not exist, or the token may not read it"));
        now.failing()
                .forEach((name, cause) -> problems.put(name, "It cannot be read, and keeps its documents: " + cause));
        RepositoryParts.Services services =
                new RepositoryParts.Services(settings, issues, runs, code, hints().orElseThrow(), this::noteLeftOut);
        followed.keySet().retainAll(now.byId().keySet());
        List<Part> parts = new ArrayList<>();
        now.byId()
                .forEach((id, repository) -> parts.addAll(followed.computeIfAbsent(
                                id, unused -> new RepositoryParts(repository, services, Json.time(inherited, "/" + id)))
                        .refresh(repository, 1 + (now.byId().size() - 1) / REPOSITORIES_IN_A_POLL)));
        if (now.failing().isEmpty()) {
            code.keepOnly(now.byId().keySet());
        }
        return new Survey(parts, problems, now.failing().isEmpty());
    }

    /** A fetch or a reading of groups can come before the first survey, and then shares it. */
    private Repositories.Found look(boolean again) throws IOException {
        Repositories.Found known = found;
        if (known != null && !again) {
            return known;
        }
        synchronized (finder) {
            Repositories.Found last = found;
            Repositories.Found now = last != null && !last.equals(known)
                    ? last
                    : finder.find(last == null ? List.of() : last.byId().values());
            found = now;
            return now;
        }
    }

    private Optional<Repository> repository(String id) throws IOException {
        Repositories.Found known = look(false);
        Repository repository = known.byId().get(Long.valueOf(id));
        if (repository == null
                && known.failing().keySet().stream()
                        .anyMatch(name -> known.byId().values().stream()
                                .noneMatch(other -> other.name().equalsIgnoreCase(name)))) {
            throw new IOException("It may be of a repository that cannot be read now");
        }
        return Optional.ofNullable(repository);
    }

    @Override
    protected Optional<Item> read(String id) throws IOException {
        Matcher parts = ID.matcher(id);
        Repository repository = parts.matches() ? repository(parts.group(1)).orElse(null) : null;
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
            return settings.wants(GitHubSettings.Kind.CODE)
                    ? code.fetch(repository, Repository.itemId(repository.id(), kind, rest))
                    : Optional.empty();
        }
        long number = Long.parseLong(rest);
        if (kind.equals(Runs.KIND)) {
            return settings.wants(GitHubSettings.Kind.RUNS) ? runs.fetch(repository, number) : Optional.empty();
        }
        return issues.fetch(repository, number);
    }

    /** A bad token gets 401, so only an organization that lists no repository at all is in doubt. */
    @Override
    public boolean isTrulyEmpty() {
        return settings.organization().isEmpty();
    }

    @Override
    public Members members(Refresh refresh) {
        return new Members() {
            @Override
            protected Set<String> read(String kind, String name) throws IOException {
                Matcher group = GROUP.matcher(name);
                Optional<Repository> repository = group.matches() ? repository(group.group(1)) : Optional.empty();
                try {
                    return repository.isEmpty()
                            ? Set.of()
                            : collaborators.of(repository.get()).stream()
                                    .flatMap(Optional::stream)
                                    .collect(Collectors.toSet());
                } catch (HttpStatusException e) {
                    throw e.status() >= 500
                            ? e
                            : new RefusedException("the token may not list its collaborators: " + e.getMessage());
                }
            }
        };
    }

    @Override
    public List<String> accountsWithoutAddress() {
        return settings.accounts().withoutAddress();
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        checks.addAll(new GitHubChecks(api, settings, context, collaborators).run(finder));
    }

    @Override
    public void close() {
        code.close();
    }
}
