package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.texts;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Something that New Relic monitors. */
record Entity(
        String guid,
        String name,
        String domain,
        String type,
        boolean reporting,
        String url,
        Map<String, List<String>> tags) {

    static Entity of(JsonNode entity) {
        Map<String, List<String>> tags = new TreeMap<>();
        entity.path("tags")
                .forEach(tag -> tags.put(
                        text(tag, "/key"),
                        texts(tag.path("values"), "").stream().sorted().toList()));
        return new Entity(
                text(entity, "/guid"),
                text(entity, "/name"),
                text(entity, "/domain"),
                text(entity, "/type"),
                entity.path("reporting").asBoolean(true),
                text(entity, "/permalink"),
                tags);
    }

    Item toItem(Readers readers) {
        return new Item("entity/" + guid, readers, Hashes.of(toString()), this::write);
    }

    private Content write() {
        Markdown out = new Markdown()
                .paragraph("%s is an entity of type %s %s in New Relic. It is %s data."
                        .formatted(name, domain, type, reporting ? "reporting" : "not reporting"));
        tags.forEach((key, values) -> TextFormat.fact(out, key, values));
        return new Content(out.toString())
                .type("entity")
                .title(name)
                .url(url.isEmpty() ? null : url)
                .metadata("entity", name);
    }
}
