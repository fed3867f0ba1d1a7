package dev.freshet.connectors.github;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.github.GitHubSettings.Kind;
import dev.freshet.connectors.http.HttpStatusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tries each right that the settings need, on each repository. */
record GitHubChecks(GitHubApi api, GitHubSettings settings, SourceContext context, Collaborators collaborators) {
    /** An organization's token has the same rights on all, and each check spends quota. */
    private static final int MOST_REPOSITORIES = 10;

    private record Right(Kind part, String path, String name) {}

    private static final List<Right> RIGHTS = List.of(
            new Right(Kind.CODE, "/commits", "Contents"),
            new Right(Kind.ISSUES, "/issues", "Issues"),
            new Right(Kind.PULLS, "/pulls", "Pull requests"),
            new Right(Kind.RUNS, "/actions/runs", "Actions"));

    List<Check> run(Repositories finder) throws IOException {
        Repositories.Found found = finder.find(List.of());
        List<Check> checks = new ArrayList<>();
        found.missing()
                .forEach(name ->
                        checks.add(Check.failed(name, "Check the name, and that the token covers this repository")));
        found.failing().forEach((name, cause) -> checks.add(Check.failed(name, cause)));
        if (found.byId().isEmpty()) {
            checks.add(Check.failed(
                    "repositories",
                    "The token sees none. Give it access to them, and authorise it for single sign-on"));
        }
        for (Repository repository :
                found.byId().values().stream().limit(MOST_REPOSITORIES).toList()) {
            checks.add(content(repository));
            if (!repository.isPublic() && context.fixedReaders().isEmpty()) {
                checks.add(readers(repository));
            }
        }
        return checks;
    }

    private Check content(Repository repository) throws IOException {
        List<String> lacking = new ArrayList<>();
        for (Right right : RIGHTS) {
            if (settings.wants(right.part())
                    && Set.of(403, 404)
                            .contains(api.send(api.get(repository.path(right.path()))
                                            .query("per_page", 1))
                                    .status())) {
                lacking.add(right.name());
            }
        }
        return lacking.isEmpty()
                ? Check.passed(repository.name(), "Can be read")
                : Check.failed(
                        repository.name(),
                        "Give the token read access to " + String.join(" and ", lacking) + ", or narrow 'content'");
    }

    private Check readers(Repository repository) throws IOException {
        String what = repository.name() + " readers";
        try {
            List<Optional<String>> people = collaborators.of(repository);
            long unknown = people.stream().filter(Optional::isEmpty).count();
            return unknown == 0
                    ? Check.passed(what, people.size() + " collaborators")
                    : Check.failed(
                            what,
                            "%d of %d collaborators show no e-mail address, and will find nothing. List them in 'accounts-file'"
                                    .formatted(unknown, people.size()));
        } catch (HttpStatusException e) {
            return Check.failed(
                    what, "The token's owner needs write access to list collaborators. Without it, set 'readers'");
        }
    }
}
