package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.contract.FakeService;
import dev.freshet.connectors.contract.VendorSpecs;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import tools.jackson.databind.JsonNode;

/** A Notion workspace. Its times are rounded to the minute, and its search can omit things and lag. */
final class FakeNotion extends FakeService {
    /** A page, database or data source or, with a value, a block. */
    static final class Thing {
        final String id = UUID.randomUUID().toString();
        final List<Thing> children = new CopyOnWriteArrayList<>();
        final Map<String, Map<String, Object>> properties = new ConcurrentHashMap<>();
        final Thing parent;
        final String type;
        volatile Map<String, Object> value;
        volatile String title = "";
        volatile Instant created = thisMinute();
        volatile Instant edited = created;
        volatile boolean trashed;
        volatile boolean unshared;
        volatile boolean archived;
        volatile boolean searchable = true;
        volatile boolean refusesChildren;

        Thing(Thing parent, String type) {
            this.parent = parent;
            this.type = type;
        }

        boolean isInTrash() {
            return trashed || (parent != null && parent.isInTrash());
        }

        boolean isShared() {
            return !unshared && (parent == null || parent.isShared());
        }

        boolean isListed() {
            return isShared() && !isInTrash();
        }

        String itemId() {
            return type.replace('_', '-') + "/" + id;
        }
    }

    private final Map<String, Thing> things = new LinkedHashMap<>();
    private List<Map<String, Object>> frozenSearch;
    volatile int resultCap = 10_000;
    volatile boolean showsPeople = true;

    static Instant thisMinute() {
        return Instant.now().truncatedTo(ChronoUnit.MINUTES);
    }

    synchronized Thing add(Thing parent, String type, String title) {
        Thing thing = new Thing(parent, type);
        thing.title = title;
        things.put(thing.id, thing);
        if (parent != null) {
            parent.children.add(thing);
        }
        return thing;
    }

    synchronized Thing block(Thing parent, String type, Map<String, Object> value) {
        Thing block = add(parent, type, "");
        block.value = value;
        return block;
    }

    synchronized Thing page(Thing parent, String title, String paragraph) {
        Thing page = add(parent, "page", title);
        block(page, "paragraph", NotionJson.words(paragraph));
        return page;
    }

    synchronized Thing dataSource(Thing parent, String title) {
        return add(add(parent, "database", title), "data_source", title);
    }

    synchronized Thing item(String itemId) {
        return things.get(itemId.substring(itemId.indexOf('/') + 1));
    }

    /** As if nothing had been edited for a day. */
    synchronized void age() {
        things.values().forEach(thing -> thing.edited = thing.edited.minus(Duration.ofDays(1)));
    }

    /** From now on, a search finds things as they are now. */
    synchronized void freezeSearch() {
        frozenSearch = searchable();
    }

    static Delivery event(String type, Thing entity) {
        String body = JSON.writeValueAsString(
                object("id", UUID.randomUUID(), "type", type, "entity", object("id", entity.id, "type", entity.type)));
        return new Delivery(Map.of("X-Notion-Signature", signature(body)), body);
    }

    @Override
    protected Answer answer(Call call) {
        if (!isAuthenticated(call.header("Authorization"))) {
            return error(401, "unauthorized");
        }
        if (!call.header("Notion-Version").equals("2026-03-11")) {
            return error(400, "missing_version");
        }
        JsonNode body = JSON.readTree(call.body());
        String cursor =
                call.parameter("start_cursor").orElse(body.path("start_cursor").asString(""));
        if (call.path().equals("/v1/search")) {
            return search(body, cursor);
        }
        MatchResult path = call.match("/v1/(\\w+)s/([^/]+)/?(\\w*)/?(.*)").orElseThrow();
        if (path.group(1).equals("user")) {
            return user(path.group(2));
        }
        Thing thing = things.get(path.group(2));
        if (thing == null
                || !thing.isShared()
                || !(path.group(1).equals("block") || path.group(1).equals(thing.type))) {
            return error(404, "object_not_found");
        }
        return switch (path.group(3)) {
            case "children" ->
                thing.refusesChildren
                        ? error(400, "validation_error")
                        : Answer.ok(paged(
                                "block",
                                thing.children.stream()
                                        .filter(Thing::isListed)
                                        .map(child -> NotionJson.of(child, "block"))
                                        .toList(),
                                cursor));
            case "query" -> query(thing, body, cursor);
            case "properties" -> entries(thing, path.group(4), cursor);
            default -> Answer.ok(NotionJson.of(thing, path.group(1)));
        };
    }

    private Answer user(String id) {
        Map<String, Object> user = object("object", "user", "id", NotionJson.AUTHOR, "avatar_url", null);
        user.putAll(
                id.equals("me")
                        ? object("name", "Freshet", "type", "bot", "bot", Map.of())
                        : object("name", "Ada Example", "type", "person", "person", Map.of()));
        return showsPeople || id.equals("me") ? Answer.ok(user) : error(403, "restricted_resource");
    }

    private List<Map<String, Object>> searchable() {
        return things.values().stream()
                .filter(thing -> thing.searchable
                        && thing.isListed()
                        && Set.of("page", "data_source").contains(thing.type))
                .map(thing -> NotionJson.of(thing, thing.type))
                .toList();
    }

    private Answer search(JsonNode body, String cursor) {
        Comparator<Map<String, Object>> order =
                Comparator.comparing(found -> Instant.parse((String) found.get("last_edited_time")));
        return capped(
                (frozenSearch == null ? searchable() : frozenSearch)
                        .stream()
                                .filter(found -> !body.has("filter")
                                        || found.get("object").equals(text(body, "/filter/value")))
                                .sorted(text(body, "/sort/direction").equals("ascending") ? order : order.reversed())
                                .toList(),
                cursor);
    }

    private Answer query(Thing source, JsonNode body, String cursor) {
        if (source.refusesChildren) {
            return error(400, "validation_error");
        }
        Instant from = time(body, "/filter/created_time/on_or_after");
        Instant after = time(body, "/filter/created_time/after");
        Comparator<Thing> order = Comparator.comparing(row -> row.created);
        return capped(
                source.children.stream()
                        .filter(row -> row.isListed()
                                && (from == null || !row.created.isBefore(from))
                                && (after == null || row.created.isAfter(after)))
                        .sorted(text(body, "/sorts/0/direction").equals("ascending") ? order : order.reversed())
                        .map(row -> NotionJson.of(row, "page"))
                        .toList(),
                cursor);
    }

    private Answer entries(Thing page, String id, String cursor) {
        String type = id.substring(1);
        List<Map<String, Object>> entries = page.properties.values().stream()
                .filter(property -> id.equals(":" + property.get("type")))
                .flatMap(property -> ((List<?>) property.get(type)).stream())
                .map(entry -> object("object", "property_item", "id", id, "type", type, type, entry))
                .toList();
        Map<String, Object> list = paged("property_item", entries, cursor);
        list.put("property_item", object("id", id, "type", type, type, Map.of(), "next_url", null));
        return Answer.ok(list);
    }

    private Answer capped(List<Map<String, Object>> all, String cursor) {
        Map<String, Object> list =
                paged("page_or_data_source", all.stream().limit(resultCap).toList(), cursor);
        if (all.size() > resultCap && list.get("next_cursor") == null) {
            list.put("request_status", object("type", "incomplete"));
        }
        return Answer.ok(list);
    }

    private static Map<String, Object> paged(String type, List<Map<String, Object>> all, String cursor) {
        int from = cursor.isEmpty() ? 0 : (int) UUID.fromString(cursor).getLeastSignificantBits();
        int to = from + PAGE_SIZE;
        return NotionJson.list(
                type,
                all.stream().skip(from).limit(PAGE_SIZE).toList(),
                to < all.size() ? new UUID(0, to).toString() : null);
    }

    static Answer error(int status, String code) {
        return Answer.json(status, object("object", "error", "status", status, "code", code, "message", "Refused"));
    }

    @Override
    public Answer throttled() {
        return error(429, "rate_limited").with("Retry-After", "1");
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return Optional.of(new VendorSpecs.Spec("notion.openapi.json", ""));
    }
}
