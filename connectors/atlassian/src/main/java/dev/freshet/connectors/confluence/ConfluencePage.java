package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.remote.Json;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * A page or a blog post, without its body.
 *
 * @param type {@code page} or {@code blogpost}
 * @param ancestors from the top down. They may be folders, whiteboards and the like.
 */
record ConfluencePage(
        String type,
        String id,
        String title,
        int version,
        boolean archived,
        Space space,
        List<Ancestor> ancestors,
        List<String> labels) {
    static final String EXPAND = "version,space,ancestors,metadata.labels";

    record Ancestor(String id, String title) {}

    /** From the first API's form, with {@link #EXPAND}. */
    static ConfluencePage of(JsonNode content, Space space) throws IOException {
        String type = text(content, "/type");
        List<JsonNode> ancestors = type.equals("page") ? Json.array(content, "/ancestors") : List.of();
        return of(
                type,
                content,
                space,
                ancestors.stream()
                        .map(ancestor -> new Ancestor(text(ancestor, "/id"), text(ancestor, "/title")))
                        .toList(),
                content.at("/metadata/labels"));
    }

    static ConfluencePage of(String type, JsonNode content, Space space, List<Ancestor> ancestors, JsonNode labels) {
        return new ConfluencePage(
                type,
                text(content, "/id"),
                text(content, "/title"),
                versionOf(content),
                space.archived() || text(content, "/status").equals("archived"),
                space,
                ancestors,
                labels.path("results")
                        .valueStream()
                        // A label of another kind, such as a favourite, is one person's own.
                        .filter(label -> text(label, "/prefix").equals("global"))
                        .map(label -> text(label, "/name"))
                        .sorted()
                        .toList());
    }

    static int versionOf(JsonNode content) {
        return content.at("/version/number").asInt(0);
    }

    String itemId() {
        return type + "/" + id;
    }

    Map<String, List<String>> metadata() {
        Map<String, List<String>> metadata = new LinkedHashMap<>();
        metadata.put("space", List.of(space.key()));
        metadata.put("ancestors", ancestors.stream().map(Ancestor::title).toList());
        metadata.put("labels", labels);
        return metadata;
    }
}
