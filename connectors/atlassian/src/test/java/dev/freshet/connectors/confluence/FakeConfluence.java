package dev.freshet.connectors.confluence;

import dev.freshet.connectors.atlassian.FakeSite;
import dev.freshet.connectors.contract.VendorSpecs;
import dev.freshet.connectors.http.Request;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Confluence with two spaces: Ada views PAY through a group, and Bob OPS. The token's owner is at UTC−8. */
public final class FakeConfluence extends FakeSite {
    private static final ZoneOffset ZONE = ZoneOffset.ofHours(-8);
    /** With the characters that a careless client would encode twice, or not at all. */
    private static final String CURSOR = "a+b/c=";

    private final ConfluenceJson json = new ConfluenceJson(cloud, this::shownAddress);
    private final Map<String, FakeContent> contents = new LinkedHashMap<>();
    private final Map<String, String> viewers = new HashMap<>(Map.of("PAY", PAYMENTS, "OPS", OPERATIONS));
    private boolean openToAll;

    public FakeConfluence() {
        this(true);
    }

    FakeConfluence(boolean cloud) {
        super(cloud);
    }

    @Override
    public Map<String, Object> settings() {
        return settings("confluence", cloud ? "" : "/confluence");
    }

    /** Gives its id in Freshet. */
    public String addPage(String title, String text) {
        return add("page", title, paragraph(text), null);
    }

    public synchronized void edit(String id, String text) {
        FakeContent content = get(id);
        content.body = paragraph(text);
        content.version++;
        content.updated = Instant.now();
    }

    public synchronized Delivery webhookFor(String id) {
        return signed(object("event", "page_updated", "page", object("id", Long.valueOf(get(id).id))));
    }

    public void delete(String id) {
        change(id, content -> content.status = "trashed");
    }

    /** @param body in storage format. An attachment with none cannot be downloaded. */
    synchronized String add(String type, String title, String body, String parent) {
        String id = (cloud && type.equals("attachment") ? "att" : "") + nextId();
        contents.put(id, new FakeContent(id, type, title, body, parent == null ? null : get(parent)));
        return contents.get(id).itemId();
    }

    /** Changes neither the version nor the date. */
    synchronized void change(String id, Consumer<FakeContent> change) {
        change.accept(get(id));
    }

    void restrict(String id, List<String> accounts, List<String> groups) {
        change(id, content -> {
            content.users = accounts;
            content.groups = groups;
        });
    }

    void move(String id, String parent) {
        change(id, content -> content.parent = get(parent));
    }

    /** By a role for all licensed users on Cloud, and by anonymous access on Data Center. */
    synchronized void openToAll() {
        openToAll = true;
        List.of(ADA, BOB).forEach(email -> join("confluence-users", email));
    }

    private FakeContent get(String id) {
        return contents.get(id.substring(id.lastIndexOf('/') + 1));
    }

    private static String paragraph(String text) {
        return "<p>" + text.replace("&", "&amp;").replace("<", "&lt;") + "</p>";
    }

    @Override
    protected Answer answer(Call call) {
        String path = call.path()
                .replaceFirst(cloud ? "^/wiki/" : "^/confluence/", "")
                .replaceFirst("^rest/api/|^api/(?=v2)", "");
        if (!isAuthenticated(call.header("Authorization"))) {
            return switch (path) {
                case "user/current" -> Answer.ok(object("type", "anonymous", "displayName", "Anonymous"));
                case "v2/spaces", "space", "content/search" -> page(call, List.of());
                default -> missing();
            };
        }
        Optional<FakeContent> content = within(path, "/((?:att)?\\d+)").map(contents::get);
        String expand = call.parameter("expand").orElse("");
        return switch (path.replaceAll("/(att)?\\d+", "/#").replaceFirst("^(download/attachments/#)/.+", "$1")) {
            case "user/current" -> Answer.ok(json.user("freshet"));
            case "user" ->
                Answer.ok(json.user(call.parameter(cloud ? "accountId" : "key").orElseThrow()));
            case "space" -> page(call, Stream.of("PAY", "OPS").map(json::space).toList());
            case "v2/spaces" ->
                page(call, Stream.of("PAY", "OPS").map(json::spaceV2).toList());
            case "v2/spaces/#" -> Answer.ok(json.spaceV2(spaceOf(path)));
            case "content/search" ->
                page(call, search(call).map(found -> json.v1(found, expand)).toList());
            case "content/#" ->
                found(content.filter(any -> !cloud && !any.status.equals("trashed"))
                        .map(found -> json.v1(found, expand)));
            case "v2/pages/#", "v2/blogposts/#", "v2/folders/#", "v2/attachments/#" ->
                found(content.filter(found -> path.startsWith("v2/" + found.type))
                        .map(found ->
                                json.v2(found, call.parameter("body-format").isPresent())));
            case "content/#/child/comment" ->
                page(
                        call,
                        children(content.orElseThrow(), "comment")
                                .map(found -> json.v1(found, expand))
                                .toList());
            case "content/#/restriction/byOperation/read" ->
                found(content.map(found -> json.restriction(found, number(call, "start"))));
            case "content/#/child/attachment/#/download" ->
                new Answer(
                        302,
                        Map.of(
                                "Location",
                                "/wiki/download/attachments/" + content.orElseThrow().id + "/"
                                        + Request.encode(contents.get(within(path, "/(att\\d+)")
                                                        .orElseThrow())
                                                .title) + "?signed=yes"),
                        new byte[0]);
            case "download/attachments/#" ->
                cloud && call.parameter("signed").isEmpty()
                        ? Answer.json(401, Map.of())
                        : children(content.orElseThrow(), "attachment")
                                .filter(file -> path.endsWith("/" + file.title) && file.body != null)
                                .findAny()
                                .map(file -> file(file.body))
                                .orElse(missing());
            default -> permissions(call, path);
        };
    }

    private Answer permissions(Call call, String path) {
        Optional<String> group = within(path, cloud ? "^group/id-of-(.+)/membersByGroupId$" : "^group/(.+)/member$");
        if (group.isPresent()) {
            List<?> members = groups.getOrDefault(group.get(), Set.of()).stream()
                    .map(email -> json.user(accountOf(email)))
                    .toList();
            return cloud ? Answer.ok(ConfluenceJson.list(members, number(call, "start"))) : page(call, members);
        }
        String space = spaceOf(path);
        return switch (path.replaceFirst("/(\\d+|PAY|OPS)/", "/#/")) {
            case "v2/spaces/#/permissions" ->
                page(
                        call,
                        List.of(
                                object(
                                        "principal",
                                        object("type", "user", "id", "bob"),
                                        "operation",
                                        object("key", "read", "targetType", "page")),
                                object(
                                        "principal",
                                        object("type", "group", "id", idOfGroup(viewers.get(space))),
                                        "operation",
                                        object("key", "read", "targetType", "space"))));
            case "v2/space-role-mode" -> Answer.ok(object("mode", openToAll ? "ROLES_TRANSITION" : "PRE_ROLES"));
            case "v2/space-roles" ->
                page(call, List.of(object("id", "viewer", "spacePermissions", List.of("read/space"))));
            case "v2/spaces/#/role-assignments" ->
                page(
                        call,
                        List.of(object(
                                "roleId",
                                "viewer",
                                "principal",
                                object("principalType", "ACCESS_CLASS", "principalId", "all-licensed-users"))));
            case "search/user" -> {
                Map<String, Object> page = ConfluenceJson.list(
                        groups.get("confluence-users").stream()
                                .map(email -> object(
                                        "user",
                                        json.user(accountOf(email)),
                                        "breadcrumbs",
                                        List.of(),
                                        "entityType",
                                        "user",
                                        "excerpt",
                                        "",
                                        "iconCssClass",
                                        "",
                                        "lastModified",
                                        Instant.EPOCH.toString(),
                                        "title",
                                        "",
                                        "url",
                                        ""))
                                .toList(),
                        number(call, "start"));
                page.putAll(object("totalSize", 2, "cqlQuery", "type = user", "searchDuration", 1));
                yield Answer.ok(page);
            }
            case "space/#/permissions" ->
                Answer.ok(List.of(
                        grant("create", object("type", "user", "userKey", "bob")),
                        grant("read", object("type", "group", "name", viewers.get(space)))));
            case "space/#/permissions/anonymous" ->
                Answer.ok(openToAll ? List.of(grant("read", object("type", "anonymous"))) : List.of());
            default -> throw new IllegalArgumentException("Confluence has no such call");
        };
    }

    private static Map<String, Object> grant(String operation, Object subject) {
        return object("operation", object("operationKey", operation, "targetType", "space"), "subject", subject);
    }

    private static String spaceOf(String path) {
        return within(path, "/(10|PAY)\\b").isPresent() ? "PAY" : "OPS";
    }

    private Stream<FakeContent> children(FakeContent parent, String type) {
        return contents.values().stream()
                .filter(child ->
                        parent.equals(child.parent) && child.type.equals(type) && child.status.equals("current"));
    }

    private Stream<FakeContent> search(Call call) {
        String cql = call.parameter("cql").orElseThrow();
        Optional<String> container = within(cql, "container = (\\d+)");
        if (container.isPresent()) {
            return children(contents.get(container.get()), "comment");
        }
        String spaces = within(cql, "space in \\((.+?)\\)").orElseThrow();
        String types = within(cql, "type in \\((.+?)\\)").orElseThrow();
        String statuses = call.parameter("cqlcontext").orElse("current");
        Instant since = within(cql, "lastmodified >= \"(.+?)\"")
                .map(date -> LocalDateTime.parse(date.replace(' ', 'T')).toInstant(ZONE))
                .orElse(Instant.EPOCH);
        return contents.values().stream()
                .filter(content -> spaces.contains(content.space())
                        && types.contains(content.type)
                        && statuses.contains(content.status)
                        && !content.updated.isBefore(since));
    }

    private static Answer found(Optional<?> value) {
        return value.map(Answer::ok).orElse(missing());
    }

    /** Cloud pages by cursor. Data Center pages by offset, and undercounts it in the link. */
    private Answer page(Call call, List<?> all) {
        int start = cloud
                ? Integer.parseInt(call.parameter("cursor").orElse(CURSOR + 0).substring(CURSOR.length()))
                : number(call, "start");
        Map<String, Object> page = ConfluenceJson.list(all, start);
        if (start + PAGE_SIZE < all.size()) {
            String position = cloud ? "cursor=" + Request.encode(CURSOR + (start + PAGE_SIZE)) : "start=" + start;
            page.put("_links", object("next", call.path().replaceFirst("^/\\w+(?=/rest)", "") + "?" + position));
        }
        return Answer.ok(page);
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        if (call.path().startsWith("/wiki/api/v2/")) {
            return Optional.of(new VendorSpecs.Spec("confluence-cloud-v2.openapi.json", "/wiki/api/v2"));
        }
        return call.path().startsWith("/wiki/rest/")
                ? Optional.of(new VendorSpecs.Spec("confluence-cloud-v1.openapi.json", ""))
                : Optional.empty();
    }
}
