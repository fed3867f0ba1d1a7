package dev.freshet.connectors.github;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A repository's issues and pull requests, which GitHub numbers and lists together. Thread-safe. */
record Issues(GitHubApi api, GitHubSettings settings) {
    static final String KIND = "issue";

    private static final Pattern NUMBER = Pattern.compile("/(\\d+)$");

    /** Every one, in an order that edits cannot disturb. Gives why one was left out, if it was. */
    Optional<String> listAll(Supplier<Repository> repository, Scan scan) throws IOException {
        return api.follow(
                all(repository.get()),
                scan.checkpoint().orElse(""),
                issue -> offer(itemOf(repository.get(), issue, false), scan),
                scan::saveCheckpoint);
    }

    private Request all(Repository repository) {
        return api.get(repository.path("/issues"))
                .query("sort", "created")
                .query("state", "all")
                .query("direction", "asc");
    }

    private static boolean offer(Optional<Item> item, Scan scan) throws IOException {
        if (item.isPresent()) {
            scan.offer(item.get());
        }
        return true;
    }

    /** Gives the time of the latest change. */
    Instant listSince(Repository repository, Instant since, Scan scan) throws IOException {
        SortedSet<Instant> times = new TreeSet<>(Set.of(since));
        api.follow(
                all(repository).query("since", since),
                "",
                issue -> {
                    times.add(requireNonNullElse(Json.time(issue, "/updated_at"), since));
                    return offer(itemOf(repository, issue, false), scan);
                },
                cursor -> {});
        return times.last();
    }

    /** The comments that were written or edited since. An edit does not move its issue's own date. */
    List<Comment> commentsSince(Repository repository, Instant since) throws IOException {
        List<Comment> found = new ArrayList<>();
        Map<String, String> parents = settings.wants(GitHubSettings.Kind.PULLS)
                ? Map.of("/issues/comments", "issue_url", "/pulls/comments", "pull_request_url")
                : Map.of("/issues/comments", "issue_url");
        for (Map.Entry<String, String> comments : parents.entrySet()) {
            api.follow(
                    api.get(repository.path(comments.getKey())).query("since", since),
                    "",
                    comment -> {
                        NUMBER.matcher(comment.path(comments.getValue()).asString(""))
                                .results()
                                .forEach(number -> found.add(new Comment(
                                        Repository.itemId(repository.id(), KIND, number.group(1)),
                                        Hashes.of(comment.toString()),
                                        requireNonNullElse(Json.time(comment, "/updated_at"), since))));
                        return true;
                    },
                    cursor -> {});
        }
        return found;
    }

    record Comment(String issue, String digest, Instant updatedAt) {}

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

    private Optional<Item> itemOf(Repository repository, JsonNode issue, boolean reload) {
        if (!settings.wants(issue.has("pull_request") ? GitHubSettings.Kind.PULLS : GitHubSettings.Kind.ISSUES)) {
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
