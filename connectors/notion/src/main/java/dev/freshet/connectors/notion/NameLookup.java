package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** The names of the people, pages and data sources that Notion gives only the ids of. Thread-safe. */
final class NameLookup {
    private interface Lookup {
        String name() throws IOException;
    }

    private final NotionApi api;
    private final Map<String, String> known = new ConcurrentHashMap<>();

    NameLookup(NotionApi api) {
        this.api = api;
    }

    static String titleOf(JsonNode object) {
        JsonNode title = object.path("properties")
                .valueStream()
                .filter(property -> property.path("title").isArray())
                .findAny()
                .orElse(object);
        return Inline.oneLine(RichText.plain(title.path("title")));
    }

    void learn(JsonNode object) {
        known.put(text(object, "/id"), titleOf(object));
    }

    void forget() {
        known.clear();
    }

    /** Empty if the integration may not read it. */
    String of(Ref ref) throws IOException {
        return remembered(ref.id(), () -> api.find(ref).map(NameLookup::titleOf).orElse(""));
    }

    /** Empty if the integration may not read about people. */
    String ofPerson(JsonNode person) throws IOException {
        String id = text(person, "/id");
        return person.has("name") ? text(person, "/name") : remembered(id, () -> text(api.user(id), "/name"));
    }

    private String remembered(String id, Lookup lookup) throws IOException {
        String name = id.isEmpty() ? "" : known.get(id);
        if (name == null) {
            try {
                name = lookup.name();
            } catch (RefusedException e) {
                name = "";
            }
            known.put(id, name);
        }
        return name;
    }
}
