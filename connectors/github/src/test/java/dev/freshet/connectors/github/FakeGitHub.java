package dev.freshet.connectors.github;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.VendorSpecs;
import dev.freshet.connectors.git.TestRepository;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An Enterprise Server with two private repositories: {@code acme/payments} is Ada's, and {@code acme/vault} Bob's. */
public final class FakeGitHub extends FakeService {
    private static final String API = "/api/v3";
    private static final Instant LONG_AGO = Instant.parse("2024-01-01T00:00:00Z");

    public final Repo payments = new Repo(11, "acme/payments", "ada");
    public final Repo vault = new Repo(22, "acme/vault", "bob");

    private final Map<String, Repo> repositories =
            new ConcurrentSkipListMap<>(Map.of(payments.name, payments, vault.name, vault));
    private volatile TestRepository git;

    /** The requests that cost quota. */
    final AtomicInteger counted = new AtomicInteger();

    public static final class Repo {
        final long id;
        final String name;
        final Set<String> collaborators = new ConcurrentSkipListSet<>();
        final NavigableMap<Long, Issue> issues = new ConcurrentSkipListMap<>();
        final Set<Long> transferred = ConcurrentHashMap.newKeySet();
        final NavigableMap<Long, String> runs = new ConcurrentSkipListMap<>();
        volatile boolean isPrivate = true;
        private long lastNumber;

        Repo(long id, String name, String owner) {
            this.id = id;
            this.name = name;
            collaborators.addAll(List.of(owner, "one", "two", "three"));
        }

        /** With paths, a pull request. */
        public synchronized Issue open(String title, String body, String... paths) {
            Issue issue = new Issue(++lastNumber, title, body, List.of(paths));
            issues.put(issue.number, issue);
            return issue;
        }

        public void expel(String login) {
            collaborators.remove(login);
        }

        Map<String, Object> json() {
            return GitHubJson.repository(id, name, isPrivate);
        }
    }

    public static final class Issue {
        final long number;
        final String title;
        final List<String> paths;
        final List<Map<String, Object>> comments = new CopyOnWriteArrayList<>();
        final List<Map<String, Object>> reviews = new CopyOnWriteArrayList<>();
        final List<Map<String, Object>> reviewComments = new CopyOnWriteArrayList<>();
        volatile String body;
        volatile Instant updatedAt = Instant.now();

        Issue(long number, String title, String body, List<String> paths) {
            this.number = number;
            this.title = title;
            this.body = body;
            this.paths = paths;
        }

        public void edit(String newBody) {
            body = newBody;
            updatedAt = Instant.now();
        }

        /** As if nothing had happened to it for years. */
        void age() {
            updatedAt = LONG_AGO;
            comments.forEach(comment -> comment.put("updated_at", LONG_AGO.toString()));
        }

        Map<String, Object> comment(String text) {
            Map<String, Object> comment = GitHubJson.post(text, Instant.now());
            comment.put("issue_url", "https://github.example.com/issues/" + number);
            return comment;
        }

        Map<String, Object> json() {
            Map<String, Object> json = GitHubJson.issue(number, title, body, updatedAt, comments.size());
            if (!paths.isEmpty()) {
                json.put("pull_request", GitHubJson.pullMarker());
            }
            return json;
        }
    }

    public Map<String, Object> settings() {
        return new HashMap<>(Map.of(
                "type",
                "github",
                "url",
                url().toString(),
                "token",
                TOKEN,
                "webhook-secret",
                WEBHOOK_SECRET,
                "repositories",
                List.of(payments.name, vault.name),
                "content",
                List.of("issues", "pulls", "runs")));
    }

    public Delivery webhookFor(Repo repository, Issue issue) {
        String body = JSON.writeValueAsString(
                object("action", "edited", "issue", issue.json(), "repository", repository.json()));
        return new Delivery(Map.of("X-GitHub-Event", "issues", "X-Hub-Signature-256", signature(body)), body);
    }

    void remove(Repo repository) {
        repositories.remove(repository.name);
    }

    /** Serves this as the code of {@code acme/payments}. */
    void setGit(TestRepository git) {
        this.git = git;
    }

    @Override
    protected boolean serveOther(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (path.startsWith(API)) {
            return false;
        }
        if (!isAuthenticated(Objects.toString(exchange.getRequestHeaders().getFirst("Authorization"), ""))) {
            LoopbackServer.reply(exchange, 401, new byte[0], "WWW-Authenticate", "Basic realm=\"GitHub\"");
        } else if (path.startsWith("/" + payments.name + ".git/")) {
            git.serve(exchange);
        } else {
            LoopbackServer.reply(exchange, 404, new byte[0]);
        }
        return true;
    }

    @Override
    protected Answer answer(Call call) {
        if (!isAuthenticated(call.header("Authorization"))) {
            return Answer.json(401, object("message", "Bad credentials"));
        }
        Answer answer = find(call);
        String tag = '"' + Hashes.of(answer.body()) + '"';
        if (answer.status() == 200 && tag.equals(call.header("If-None-Match"))) {
            return new Answer(304, Map.of(), new byte[0]);
        }
        counted.addAndGet(call.path().endsWith("/rate_limit") ? 0 : 1);
        return answer.status() == 200 ? answer.with("ETag", tag) : answer;
    }

    private Answer find(Call call) {
        if (call.path().equals(API + "/orgs/acme/repos")) {
            return page(call, repositories.values().stream().map(Repo::json).toList());
        }
        return call.match(API + "/users/(\\w+)")
                .map(user -> Answer.ok(GitHubJson.profile(
                        user.group(1), user.group(1).equals("hidden") ? null : user.group(1) + "@example.com")))
                .or(() -> call.match(API + "/repos/([^/]+/[^/]+)(.*?)(?:/(\\d+)(.*))?")
                        .filter(path -> repositories.containsKey(path.group(1)))
                        .map(path -> path.group(3) == null
                                ? list(call, repositories.get(path.group(1)), path.group(2))
                                : one(
                                        call,
                                        repositories.get(path.group(1)),
                                        path.group(2) + "/N" + path.group(4),
                                        Long.parseLong(path.group(3)))))
                .orElseGet(FakeGitHub::notFound);
    }

    private Answer list(Call call, Repo repository, String route) {
        Instant since = call.parameter("since").map(Instant::parse).orElse(Instant.MIN);
        Function<Stream<Map<String, Object>>, Answer> recent = posts -> page(
                call,
                posts.filter(post ->
                                !Instant.parse((String) post.get("updated_at")).isBefore(since))
                        .toList());
        Collection<Issue> issues = repository.issues.values();
        return switch (route) {
            case "" -> Answer.ok(repository.json());
            case "/issues" -> recent.apply(issues.stream().map(Issue::json));
            case "/issues/comments" -> recent.apply(issues.stream().flatMap(issue -> issue.comments.stream()));
            case "/pulls/comments" -> recent.apply(issues.stream().flatMap(issue -> issue.reviewComments.stream()));
            case "/pulls", "/commits" -> page(call, List.of());
            case "/collaborators" ->
                page(
                        call,
                        repository.collaborators.stream()
                                .map(GitHubJson::user)
                                .peek(user -> user.put("role_name", "read"))
                                .toList());
            case "/actions/runs" ->
                page(
                        call,
                        "workflow_runs",
                        repository.runs.descendingMap().entrySet().stream()
                                .map(run -> GitHubJson.run(run.getKey(), run.getValue(), repository.json()))
                                .toList());
            default -> notFound();
        };
    }

    private Answer one(Call call, Repo repository, String route, long number) {
        if (route.startsWith("/actions/runs/N") && repository.runs.containsKey(number)) {
            return route.endsWith("/jobs")
                    ? page(call, "jobs", List.of(GitHubJson.failedJob("release", "Migrate database")))
                    : Answer.ok(GitHubJson.run(number, repository.runs.get(number), repository.json()));
        }
        if (repository.transferred.contains(number)) {
            return Answer.json(301, object())
                    .with("Location", url() + API + "/repos/" + vault.name + "/issues/" + vault.issues.lastKey());
        }
        Issue issue = repository.issues.get(number);
        return issue == null
                ? Answer.json(410, object("message", "This issue was deleted"))
                : switch (route) {
                    case "/issues/N" -> Answer.ok(issue.json());
                    case "/issues/N/comments" -> page(call, issue.comments);
                    case "/pulls/N" -> Answer.ok(GitHubJson.pull(issue.json(), repository.json()));
                    case "/pulls/N/reviews" -> page(call, issue.reviews);
                    case "/pulls/N/comments" -> page(call, issue.reviewComments);
                    case "/pulls/N/files" ->
                        page(call, issue.paths.stream().map(GitHubJson::file).toList());
                    default -> notFound();
                };
    }

    private Answer page(Call call, List<?> all) {
        return page(call, null, all);
    }

    private Answer page(Call call, String wrapper, List<?> all) {
        int page = call.parameter("page").map(Integer::valueOf).orElse(1);
        List<?> part =
                all.stream().skip((page - 1L) * PAGE_SIZE).limit(PAGE_SIZE).toList();
        Answer answer = Answer.ok(wrapper == null ? part : object("total_count", all.size(), wrapper, part));
        String query = call.query().entrySet().stream()
                .filter(parameter -> !parameter.getKey().equals("page"))
                .map(parameter -> "&" + parameter.getKey() + "="
                        + Request.encode(parameter.getValue().get(0)))
                .collect(Collectors.joining());
        return page * PAGE_SIZE < all.size()
                ? answer.with("Link", "<" + url() + call.path() + "?page=" + (page + 1) + query + ">; rel=\"next\"")
                : answer;
    }

    private static Answer notFound() {
        return Answer.json(404, object("message", "Not Found"));
    }

    /** With no quota left, GitHub says 403, just as it does when access is lacking. */
    @Override
    public Answer throttled() {
        return Answer.json(403, object("message", "API rate limit exceeded"))
                .with("X-RateLimit-Remaining", "0")
                .with("X-RateLimit-Reset", String.valueOf(Instant.now().getEpochSecond() + 1));
    }

    /** Any read may be conditional, though the description says so of only some. */
    @Override
    protected boolean isFaultOfTheSpec(String violation) {
        return violation.contains("304");
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return Optional.of(new VendorSpecs.Spec("github-rest.trimmed.openapi.json", API));
    }
}
