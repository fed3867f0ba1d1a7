package dev.freshet.connectors.github;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A repository's issues and pull requests, which GitHub numbers and lists together. Thread-safe. */
record Issues(GitHubApi api, GitHubSettings settings) {
    static final String KIND = "issue";

    private static final Pattern NUMBER = Pattern.compile("/(\\d+)$");

    /** Every one, in an order that edits cannot disturb. */
    void listAll(Repository repository, Scan scan, Set<Long> commentedOn) throws IOException {
        list(repository, api.get(repository.path("/issues")).query("sort", "created"), scan, commentedOn);
    }

    void listSince(Repository repository, Instant since, Scan scan, Set<Long> commentedOn) throws IOException {
        Set<Long> rest = new HashSet<>(commentedOn);
        rest.removeAll(list(
                repository,
                api.get(repository.path("/issues")).query("sort", "created").query("since", since),
                scan,
                commentedOn));
        for (long number : rest) {
            Optional<Item> item = fetch(repository, number);
            if (item.isPresent()) {
                scan.offer(item.get());
            }
        }
    }

    /** The numbers of those with a comment that was written or edited since. An edit does not move the issue's own date. */
    Set<Long> commentedOn(Repository repository, Instant since) throws IOException {
        Set<Long> numbers = new HashSet<>();
        Map<String, String> parents = settings.wants(GitHubSettings.Part.PULLS)
                ? Map.of("/issues/comments", "issue_url", "/pulls/comments", "pull_request_url")
                : Map.of("/issues/comments", "issue_url");
        for (Map.Entry<String, String> comments : parents.entrySet()) {
            api.each(api.get(repository.path(comments.getKey())).query("since", since), "", comment -> {
                NUMBER.matcher(comment.path(comments.getValue()).asString(""))
                        .results()
                        .forEach(number -> numbers.add(Long.valueOf(number.group(1))));
                return true;
            });
        }
        return numbers;
    }

    /** Always loaded afresh: whatever prompted the fetch may not show in the issue's own fields. */
    Optional<Item> fetch(Repository repository, long number) throws IOException {
        // A transferred issue answers from its new repository, whose readers are not this one's.
        Response response =
                api.send(api.get(repository.path("/issues/" + number)).withoutRedirects());
        if (response.status() == 301) {
            boolean renamed =
                    api.send(api.get(repository.path("")).withoutRedirects()).status() == 301;
            if (renamed) {
                throw new IOException("The repository has been renamed; the next scan will follow it");
            }
        }
        if (Set.of(301, 404, 410).contains(response.status())) {
            return Optional.empty();
        }
        return itemOf(repository, response.successful().json(), true);
    }

    private Set<Long> list(Repository repository, Request request, Scan scan, Set<Long> commentedOn)
            throws IOException {
        Set<Long> listed = new HashSet<>();
        api.each(request.query("state", "all").query("direction", "asc"), "", issue -> {
            long number = issue.path("number").asLong();
            listed.add(number);
            Optional<Item> item = itemOf(repository, issue, commentedOn.contains(number));
            if (item.isPresent()) {
                scan.offer(item.get());
            }
            return true;
        });
        return listed;
    }

    private Optional<Item> itemOf(Repository repository, JsonNode issue, boolean reload) {
        if (!settings.wants(issue.has("pull_request") ? GitHubSettings.Part.PULLS : GitHubSettings.Part.ISSUES)) {
            return Optional.empty();
        }
        String version = repository.version(Stream.of("updated_at", "comments", "title", "body", "state", "labels")
                .map(field -> issue.path(field).toString())
                .toArray(String[]::new));
        String id =
                Repository.itemId(repository.id(), KIND, issue.path("number").asLong());
        return Optional.of(new Item(
                id, repository.readers(), reload ? null : version, () -> new IssueText(api, repository, issue).load()));
    }
}
