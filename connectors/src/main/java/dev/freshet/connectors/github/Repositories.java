package dev.freshet.connectors.github;

import dev.freshet.connectors.SourceContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Finds the repositories that the settings name. */
record Repositories(GitHubApi api, GitHubSettings settings, SourceContext context) {
    /** @param missing the named ones that are gone, or that the token may not see */
    record Found(Map<Long, Repository> byId, List<String> missing) {}

    Found find() throws IOException {
        List<JsonNode> found = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        if (settings.organization().isPresent()) {
            // By age, so that one made meanwhile comes last and moves no other to an earlier page.
            api.each(
                    api.get("/orgs/" + settings.organization().get() + "/repos")
                            .query("sort", "created")
                            .query("direction", "asc"),
                    "",
                    found::add);
        }
        for (String name : settings.repositories()) {
            api.find("/repos/" + name).ifPresentOrElse(found::add, () -> missing.add(name));
        }
        Map<Long, Repository> byId = new TreeMap<>();
        found.stream()
                .map(json -> Repository.of(json, context))
                .forEach(repository -> byId.put(repository.id(), repository));
        return new Found(byId, missing);
    }
}
