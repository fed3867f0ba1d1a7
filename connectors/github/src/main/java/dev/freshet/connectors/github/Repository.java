package dev.freshet.connectors.github;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * One repository as a scan found it. Its items' ids start with its number, which survives a rename.
 *
 * @param name as {@code owner/name}
 */
record Repository(long id, String name, boolean isPublic, boolean archived, Readers readers, String pushedAt) {
    static Repository of(JsonNode json, SourceContext context) {
        long id = json.path("id").asLong();
        // An internal repository is not public: who belongs to the enterprise is not ours to know.
        boolean isPublic = !json.path("private").asBoolean(true)
                && json.path("visibility").asString("public").equals("public");
        Readers readers = context.fixedReaders()
                .orElseGet(() -> isPublic ? Readers.everyone() : Readers.anyOf(List.of(groupOf(id, context))));
        return new Repository(
                id,
                json.path("full_name").asString(),
                isPublic,
                json.path("archived").asBoolean(false),
                readers,
                Json.text(json, "/pushed_at"));
    }

    static String groupOf(long id, SourceContext context) {
        return context.group(groupName(id));
    }

    static String groupName(long id) {
        return "repository-" + id;
    }

    static String itemId(long repository, String kind, Object rest) {
        return repository + "/" + kind + "/" + rest;
    }

    String path(String rest) {
        return "/repos/" + name + rest;
    }

    /** Changes with whatever of the repository its items carry. */
    String version(String... ofItem) {
        return Hashes.ofParts(Stream.concat(Stream.of(name, String.valueOf(archived)), Stream.of(ofItem))
                .toList());
    }

    Content describe(Content content, JsonNode item, String author) {
        return content.url(item.path("html_url").asString(null))
                .authors(author.isEmpty() ? List.of() : List.of(author))
                .createdAt(Json.time(item, "/created_at"))
                .updatedAt(Json.time(item, "/updated_at"))
                .archived(archived)
                .metadata("repository", name);
    }
}
