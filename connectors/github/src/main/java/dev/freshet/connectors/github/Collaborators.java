package dev.freshet.connectors.github;

import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.remote.Accounts;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** Who may read each private repository. Thread-safe. */
final class Collaborators {
    /** A profile costs a request, and its address seldom changes. */
    private static final Duration PROFILE_LIFE = Duration.ofHours(6);

    private final GitHubApi api;
    private final Accounts accounts;
    private final Map<String, String> shownAddresses = new ConcurrentHashMap<>();
    private volatile Instant profilesExpire = Instant.EPOCH;

    Collaborators(GitHubApi api, Accounts accounts) {
        this.api = api;
        this.accounts = accounts;
    }

    /**
     * GitHub's list has everyone with access, also through teams and the organization's base permission.
     *
     * @return for each collaborator, the e-mail address if it is known
     * @throws HttpStatusException with 403 or 404 if the token may not list them
     */
    List<Optional<String>> of(Repository repository) throws IOException {
        if (profilesExpire.isBefore(Instant.now())) {
            shownAddresses.clear();
            profilesExpire = Instant.now().plus(PROFILE_LIFE);
        }
        List<Optional<String>> people = new ArrayList<>();
        api.each(
                api.get(repository.path("/collaborators")).query("affiliation", "all"),
                "",
                user -> people.add(emailOf(user)));
        return people;
    }

    private Optional<String> emailOf(JsonNode user) throws IOException {
        String id = user.path("id").asString();
        String login = user.path("login").asString();
        String shown = shownAddresses.get(id);
        Optional<String> mapped = accounts.emailOf(null, id, login);
        if (mapped.isEmpty() && shown == null) {
            shown = api.find("/users/" + Request.encode(login))
                    .map(profile -> profile.path("email").asString(""))
                    .orElse("");
            shownAddresses.put(id, shown);
        }
        return accounts.emailOfReader(login, shown, id, login);
    }
}
