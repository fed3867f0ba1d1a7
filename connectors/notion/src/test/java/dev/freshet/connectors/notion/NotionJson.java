package dev.freshet.connectors.notion;

import static dev.freshet.connectors.contract.FakeService.object;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Notion's objects, in the forms that its API description gives them. */
final class NotionJson {
    static final String AUTHOR = "00000000-0000-4000-8000-00000000000a";

    private NotionJson() {}

    static Map<String, Object> run(String words, String link, boolean code) {
        return object(
                "type",
                "text",
                "text",
                object("content", words, "link", link == null ? null : object("url", link)),
                "plain_text",
                words,
                "href",
                link,
                "annotations",
                object(
                        "bold",
                        false,
                        "italic",
                        false,
                        "strikethrough",
                        false,
                        "underline",
                        false,
                        "code",
                        code,
                        "color",
                        "default"));
    }

    static List<Object> rich(String words) {
        return List.of(run(words, null, false));
    }

    /** What most blocks hold, and further names and values in turn. */
    static Map<String, Object> words(String words, Object... more) {
        Map<String, Object> value = object("rich_text", rich(words), "color", "default", "icon", null);
        value.putAll(object(more));
        return value;
    }

    static Map<String, Object> typed(String type, Object value) {
        return object("type", type, type, value);
    }

    static Map<String, Object> property(String type, Object value) {
        return object("id", "%3A" + type, "type", type, type, value);
    }

    static Map<String, Object> option(String name) {
        return object("id", name, "name", name, "color", "default");
    }

    static Map<String, Object> user(String id) {
        return object("object", "user", "id", id);
    }

    static Map<String, Object> list(String type, List<?> results, String next) {
        return object(
                "object",
                "list",
                "type",
                type,
                type,
                Map.of(),
                "results",
                results,
                "next_cursor",
                next,
                "has_more",
                next != null);
    }

    static Map<String, Object> of(FakeNotion.Thing thing, String as) {
        Map<String, Object> json = object(
                "object",
                as,
                "id",
                thing.id,
                "parent",
                parentOf(thing),
                "in_trash",
                thing.isInTrash(),
                "created_time",
                thing.created.toString(),
                "last_edited_time",
                thing.edited.toString());
        if (!as.equals("database")) {
            json.putAll(object("created_by", user(AUTHOR), "last_edited_by", user(AUTHOR)));
        }
        if (!as.equals("block")) {
            json.putAll(object(
                    "url",
                    "https://www.notion.so/" + thing.id.replace("-", ""),
                    "public_url",
                    null,
                    "icon",
                    null,
                    "cover",
                    null));
        }
        json.putAll(
                switch (as) {
                    case "page" ->
                        object("is_archived", thing.archived, "is_locked", false, "properties", propertiesOf(thing));
                    case "data_source" ->
                        object(
                                "title",
                                rich(thing.title),
                                "description",
                                List.of(),
                                "is_inline",
                                false,
                                "database_parent",
                                parentOf(thing.parent),
                                "properties",
                                Map.of(
                                        "Name",
                                        object(
                                                "id",
                                                "title",
                                                "name",
                                                "Name",
                                                "description",
                                                null,
                                                "type",
                                                "title",
                                                "title",
                                                Map.of())));
                    case "database" ->
                        object(
                                "title",
                                rich(thing.title),
                                "description",
                                List.of(),
                                "is_inline",
                                false,
                                "is_locked",
                                false,
                                "data_sources",
                                thing.children.stream()
                                        .map(source -> object("id", source.id, "name", source.title))
                                        .toList());
                    default -> blockOf(thing);
                });
        return json;
    }

    private static Map<String, Object> blockOf(FakeNotion.Thing thing) {
        Map<String, Object> block = thing.value == null
                ? typed("child_" + thing.type, object("title", thing.title))
                : typed(thing.type, thing.value);
        block.put("has_children", !thing.children.isEmpty());
        return block;
    }

    /** Long lists are cut, and a file gets a new address each time. */
    private static Map<String, Object> propertiesOf(FakeNotion.Thing page) {
        Map<String, Object> properties = object("Name", property("title", rich(page.title)));
        page.properties.forEach((name, property) -> {
            String type = (String) property.get("type");
            Object value = property.get(type) instanceof List<?> entries
                    ? entries.stream().limit(25).toList()
                    : property.get(type);
            properties.put(name, property(type, type.equals("files") ? List.of(file((String) value)) : value));
        });
        return properties;
    }

    private static Map<String, Object> file(String name) {
        return object(
                "name",
                name,
                "type",
                "file",
                "file",
                object(
                        "url",
                        "https://files.example.com/" + UUID.randomUUID(),
                        "expiry_time",
                        Instant.now().toString()));
    }

    private static Map<String, Object> parentOf(FakeNotion.Thing thing) {
        FakeNotion.Thing parent = thing.parent;
        if (parent == null) {
            return typed("workspace", true);
        }
        Map<String, Object> json = typed((parent.value == null ? parent.type : "block") + "_id", parent.id);
        if (parent.type.equals("data_source")) {
            json.put("database_id", parent.parent.id);
        }
        return json;
    }
}
