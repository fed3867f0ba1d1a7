package dev.freshet.connectors.confluence;

import static dev.freshet.connectors.contract.FakeService.object;

import dev.freshet.connectors.atlassian.FakeSite;
import dev.freshet.connectors.contract.FakeService;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The forms in which Confluence describes things. */
record ConfluenceJson(boolean cloud, Function<String, Optional<String>> addresses) {
    static final Map<String, Integer> SPACES = Map.of("PAY", 10, "OPS", 20);
    private static final Map<String, Object> LABELS = list(
            List.of(
                    object("prefix", "global", "name", "runbook", "id", "1", "label", "runbook"),
                    object("prefix", "my", "name", "favourite", "id", "2", "label", "my:favourite")),
            0);

    Map<String, Object> user(String account) {
        Map<String, Object> user =
                cloud ? object("accountId", account) : object("userKey", account, "username", account);
        user.putAll(object("type", "known", "displayName", account.toUpperCase(Locale.ROOT)));
        addresses.apply(account).ifPresent(email -> user.put("email", email));
        return user;
    }

    Map<String, Object> space(String key) {
        return object(
                "id",
                SPACES.get(key),
                "key",
                key,
                "name",
                key,
                "type",
                "global",
                "status",
                "current",
                "_links",
                Map.of(),
                "_expandable",
                Map.of());
    }

    Map<String, Object> spaceV2(String key) {
        return object("id", SPACES.get(key).toString(), "key", key, "status", "current");
    }

    /** With only what the call expands. */
    Map<String, Object> v1(FakeContent content, String expand) {
        Map<String, Object> json = brief(content);
        Map<String, Object> expandable = object(
                "version",
                        object(
                                "number",
                                content.version,
                                "when",
                                content.updated.toString(),
                                "minorEdit",
                                false,
                                "by",
                                user("ada")),
                "space", space(content.space()),
                "history", object("latest", true, "createdBy", user("ada"), "createdDate", "2026-01-02T03:04:05.000Z"),
                "ancestors",
                        content.ancestors().stream().map(ConfluenceJson::brief).toList(),
                "container", content.isOwned() ? brief(content.parent) : space(content.space()),
                "metadata", object("labels", LABELS),
                "body", body(content),
                "restrictions", object("read", restriction(content, 0)));
        Stream.of(expand.split(",", -1))
                .map(name -> name.split("\\.", 2)[0])
                .filter(expandable::containsKey)
                .forEach(name -> json.put(name, expandable.get(name)));
        if (content.type.equals("attachment")) {
            json.put("extensions", Map.of("fileSize", 20));
        } else if (content.type.equals("comment") && expand.contains("extensions.inlineProperties")) {
            json.put("extensions", Map.of("inlineProperties", Map.of("originalSelection", content.title)));
        }
        return json;
    }

    Map<String, Object> v2(FakeContent content, boolean withBody) {
        Map<String, Object> json = object(
                "id",
                content.id,
                "status",
                content.status,
                "title",
                content.title,
                "version",
                object("number", content.version, "createdAt", content.updated.toString(), "authorId", "ada"));
        if (content.isOwned()) {
            json.putAll(object("pageId", content.parent.id, "fileSize", 20));
            return json;
        }
        json.putAll(object(
                "spaceId",
                SPACES.get(content.space()).toString(),
                "authorId",
                "ada",
                "createdAt",
                "2026-01-02T03:04:05.000Z"));
        if (content.parent != null) {
            json.putAll(object("parentId", content.parent.id, "parentType", content.parent.type));
        }
        if (withBody) {
            json.putAll(object("body", body(content), "labels", LABELS));
        }
        return json;
    }

    Map<String, Object> restriction(FakeContent content, int start) {
        List<?> groups = content.groups.stream()
                .map(name -> object("type", "group", "name", name, "id", FakeSite.idOfGroup(name)))
                .toList();
        return object(
                "operation",
                "read",
                "_links",
                Map.of(),
                "_expandable",
                Map.of(),
                "restrictions",
                object(
                        "user",
                        list(content.users.stream().map(this::user).toList(), start),
                        "group",
                        list(groups, start)));
    }

    /** One page, with no link to the next. */
    static Map<String, Object> list(List<?> all, int start) {
        List<?> results = all.stream().skip(start).limit(FakeService.PAGE_SIZE).toList();
        return object(
                "results",
                results,
                "start",
                start,
                "limit",
                FakeService.PAGE_SIZE,
                "size",
                results.size(),
                "_links",
                Map.of());
    }

    private static Map<String, Object> brief(FakeContent content) {
        return object("id", content.id, "type", content.type, "status", content.status, "title", content.title);
    }

    private static Map<String, Object> body(FakeContent content) {
        return object("storage", object("representation", "storage", "value", content.body));
    }
}
