package dev.freshet.connectors.github;

import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.http.HttpStatusException;
import dev.freshet.connectors.remote.Faults;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Parallel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Finds the repositories that the settings name. */
record Repositories(GitHubApi api, GitHubSettings settings, SourceContext context) {
    /** @param missing the named ones that are gone, or that the token may not read */
    record Found(Map<Long, Repository> byId, List<String> missing, Map<String, String> failing) {}

    /** @param known as they were found last time */
    Found find(Collection<Repository> known) throws IOException {
        List<JsonNode> found = Collections.synchronizedList(new ArrayList<>());
        List<String> missing = Collections.synchronizedList(new ArrayList<>());
        Map<String, String> failing = new ConcurrentHashMap<>();
        if (settings.organization().isPresent()) {
            // By age, so that one made meanwhile comes last and moves no other to an earlier page.
            api.each(
                    api.get("/orgs/" + settings.organization().get() + "/repos")
                            .query("sort", "created")
                            .query("direction", "asc"),
                    "",
                    found::add);
            found.addAll(passedOver(known, found, settings.organization().get()));
        }
        Parallel.forEach(settings.repositories(), name -> {
            try {
                named(name).ifPresentOrElse(found::add, () -> missing.add(name));
            } catch (IOException e) {
                failing.put(name, Faults.causeOfOne(e));
            }
        });
        Map<Long, Repository> byId = new TreeMap<>();
        found.stream()
                .map(json -> Repository.of(json, context))
                .forEach(repository -> byId.put(repository.id(), repository));
        known.stream()
                .filter(repository -> failing.keySet().stream().anyMatch(repository.name()::equalsIgnoreCase))
                .forEach(repository -> byId.putIfAbsent(repository.id(), repository));
        return new Found(byId, missing, failing);
    }

    /** Deleting one repository between two pages moves another to a page that has been read. */
    private List<JsonNode> passedOver(Collection<Repository> known, List<JsonNode> listed, String organization)
            throws IOException {
        Set<Long> ids = listed.stream().map(json -> json.path("id").asLong()).collect(Collectors.toSet());
        List<JsonNode> passedOver = new ArrayList<>();
        for (Repository repository : known) {
            if (!ids.contains(repository.id()) && !settings.repositories().contains(repository.name())) {
                named(repository.name())
                        .filter(json -> Json.text(json, "/owner/login").equalsIgnoreCase(organization))
                        .ifPresent(passedOver::add);
            }
        }
        return passedOver;
    }

    /** One that is closed to us, as by single sign-on or a takedown, must not stop the others. */
    private Optional<JsonNode> named(String name) throws IOException {
        try {
            return api.find("/repos/" + name);
        } catch (HttpStatusException e) {
            if (e.status() == 403 || e.status() == 451) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
