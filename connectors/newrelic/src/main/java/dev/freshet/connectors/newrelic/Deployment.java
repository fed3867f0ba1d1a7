package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * A deployment marker.
 *
 * @param guid its entity's
 * @param url its entity's
 */
record Deployment(
        String id,
        String guid,
        String entity,
        String url,
        Instant at,
        String version,
        String commit,
        String user,
        String description,
        String changelog) {
    static final Comparator<Deployment> IN_TIME =
            Comparator.comparing(Deployment::at).thenComparing(Deployment::id);

    static Deployment of(JsonNode entity, JsonNode marker) {
        return new Deployment(
                text(marker, "/deploymentId"),
                text(entity, "/guid"),
                text(entity, "/name"),
                text(entity, "/permalink"),
                Instant.ofEpochMilli(marker.path("timestamp").asLong(0)),
                text(marker, "/version"),
                text(marker, "/commit").strip(),
                text(marker, "/user"),
                text(marker, "/description"),
                text(marker, "/changelog"));
    }

    /** A marker can be asked for only through its entity. */
    String itemId() {
        return "deployment/" + Request.encode(id) + "/" + guid;
    }

    /** Such as "checkout version 2.4, commit 9f1c2ab,". */
    String describe() {
        return Inline.oneLine(name() + (commit.isEmpty() ? "" : ", commit " + commit + ","));
    }

    private String name() {
        return entity + TextFormat.ifAny(" version ", version);
    }

    Item toItem(Readers readers) {
        return new Item(itemId(), readers, Hashes.of(toString()), this::write);
    }

    private Content write() {
        Markdown out = new Markdown()
                .paragraph(describe() + " was deployed on " + TextFormat.of(at) + TextFormat.ifAny(" by ", user) + ".")
                .paragraph(description)
                .paragraph(TextFormat.ifAny("Changelog: ", changelog));
        return new Content(out.toString())
                .type("deployment")
                .title("Deployment of " + name())
                .url(url.isEmpty() ? null : url)
                .authors(user.isEmpty() ? List.of() : List.of(user))
                .createdAt(at)
                .updatedAt(at)
                .metadata("entity", entity)
                .metadata("commit", commit.isEmpty() ? List.of() : List.of(commit))
                .metadata("version", version.isEmpty() ? List.of() : List.of(version));
    }
}
