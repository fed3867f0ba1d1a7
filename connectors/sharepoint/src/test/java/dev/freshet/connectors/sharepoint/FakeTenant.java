package dev.freshet.connectors.sharepoint;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.contract.VendorSpecs;
import dev.freshet.connectors.feed.FakeStore;
import dev.freshet.connectors.feed.FakeStore.Audience;
import dev.freshet.connectors.feed.FakeStore.Node;
import dev.freshet.connectors.feed.FakeStore.Share;
import dev.freshet.schemas.Hashes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Entra, Graph and SharePoint. One server plays all, but Graph goes by another name of the loopback address, so that it
 * is another origin. Each drive is the one library of a site of the same name, and pages are nodes too.
 */
final class FakeTenant extends FakeStore {
    static final String PAGE = "page";
    static final String CLIENT_SECRET = "secret-of-the-application";

    /** Entra knows a certificate by the hash of its bytes, so any will do. */
    private static final byte[] CERTIFICATE = KEYS.getPublic().getEncoded();

    private static final String CLIENT = "the-application";
    private static final String TOKEN_PATH = "/the-tenant/oauth2/v2.0/token";

    /** Versions by node id, of those that are not simply published. */
    final Map<String, String> drafts = new ConcurrentHashMap<>();

    private final String graph = "http://localhost:" + url().getPort();
    private final TenantJson json = new TenantJson(url().toString(), drafts);

    @Override
    public Map<String, Object> settings(Path folder) {
        String pem = pem("CERTIFICATE", CERTIFICATE)
                + pem("PRIVATE KEY", KEYS.getPrivate().getEncoded());
        return object(
                "type",
                "sharepoint",
                "url",
                url().toString(),
                "api-url",
                graph,
                "login-url",
                url().toString(),
                "tenant",
                "the-tenant",
                "client-id",
                CLIENT,
                "certificate-file",
                write(folder.resolve("application.pem"), pem),
                "onedrives",
                List.of("ada@example.com"),
                "webhook-url",
                WEBHOOK_URL,
                "webhook-secret",
                WEBHOOK_SECRET);
    }

    @Override
    public String idOf(Node node) {
        return (isPage(node) ? "page/" + TenantJson.siteId(node.drive()) : "file/" + node.drive()) + "/" + node.id;
    }

    @Override
    public Delivery notification(String token) {
        return new Delivery(Map.of(), JSON.writeValueAsString(object("value", List.of(object("clientState", token)))));
    }

    @Override
    public Answer throttled() {
        return error(429, "activityLimitReached").with("Retry-After", "1");
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return Optional.empty();
    }

    /** All below it is new to the library that it has come to. */
    @Override
    protected void arrived(Node node) {
        for (Node child : nodes.values()) {
            if (node.equals(child.parent)) {
                log.add(new Logged(child.drive(), child, false));
                arrived(child);
            }
        }
    }

    @Override
    protected Answer answer(Call call) {
        if (call.path().equals(TOKEN_PATH)) {
            return signIn(formOf(call));
        }
        if (call.path().startsWith("/download/")) {
            if (!call.header("Authorization").isEmpty()) {
                throw new IllegalStateException("A token was sent to a download address");
            }
            return bytes(node(call.path()).bytes);
        }
        boolean toGraph = call.path().startsWith("/v1.0/");
        if (!hasToken(call, (toGraph ? graph : url()) + "/.default")) {
            return error(401, "InvalidAuthenticationToken");
        }
        return toGraph ? graph(call, call.path().substring("/v1.0/".length()).split("/", -1)) : sharePoint(call);
    }

    private Answer signIn(Map<String, String> form) {
        boolean known = CLIENT_SECRET.equals(form.get("client_secret"));
        if (form.containsKey("client_assertion")) {
            JsonNode claims = verified(form.get("client_assertion"));
            known = text(claims, "/aud").equals(url() + TOKEN_PATH)
                    && text(claims, "/sub").equals(CLIENT)
                    && claims.path("exp").asLong(0) > Instant.now().getEpochSecond()
                    && Arrays.equals(
                            Base64.getUrlDecoder().decode(text(claims, "/x5t#S256")),
                            Hashes.sha256().digest(CERTIFICATE));
        }
        return token(form.get("scope"), known && form.get("client_id").equals(CLIENT));
    }

    private Answer graph(Call call, String[] path) {
        return switch (path[0]) {
            case "sites" -> sites(call, path);
            case "drives" ->
                closedDrives.contains(path[1])
                        ? error(423, "resourceLocked")
                        : path[2].equals("root") ? delta(call, path[1]) : item(call, path);
            case "users" ->
                path.length > 1
                        ? Answer.ok(json.drive(PERSONAL))
                        : page(
                                call,
                                Stream.of("carol@example.com", "guest@example.org", "disabled@example.com")
                                        .map(TenantJson::member));
            case "groups" ->
                groups.keySet().stream()
                        .filter(name -> TenantJson.guid(name).equals(path[1]))
                        .findAny()
                        .map(name -> page(
                                call,
                                allMembers(path[2].equals("owners") ? name + TenantJson.OWNERS : name).stream()
                                        .map(TenantJson::member)))
                        .orElse(error(404, "Request_ResourceNotFound"));
            case "subscriptions" -> path.length > 1 ? subscription(call, path[1]) : subscribe(call);
            default -> throw new IllegalArgumentException("No such collection");
        };
    }

    private Answer sites(Call call, String[] path) {
        if (path[1].equals("root")) {
            return Answer.ok(object("id", "root"));
        }
        if (path[1].equals("getAllSites")) {
            return page(
                    call,
                    nodes.values().stream().filter(node -> node.parent == null).map(root -> json.site(root.id)));
        }
        String site = path[1].endsWith(":") ? path[3] : path[1].split(",", -1)[1];
        if (!nodes.containsKey(site) || closedDrives.contains(site)) {
            return nodes.containsKey(site) ? error(423, "resourceLocked") : error(404, "itemNotFound");
        }
        if (path[1].endsWith(":")) {
            return Answer.ok(json.site(site));
        }
        if (path[2].equals("drives")) {
            return page(call, Stream.of(json.drive(site)));
        }
        Stream<Node> pages = nodes.values().stream()
                .filter(node -> isPage(node) && node.drive().equals(site));
        return path.length == 4
                ? page(call, pages.map(node -> selected(call, json.page(node, false))))
                : pages.filter(node -> node.id.equals(path[3]))
                        .findAny()
                        .map(node -> Answer.ok(selected(
                                call, json.page(node, call.parameter("$expand").isPresent()))))
                        .orElse(error(404, "itemNotFound"));
    }

    private Answer item(Call call, String[] path) {
        Node node = nodes.get(path[3]);
        if (node == null || isGoneFrom(path[1], node)) {
            return error(404, "itemNotFound");
        }
        if (path.length == 4) {
            return Answer.ok(selected(call, json.item(node)));
        }
        if (path[4].equals("permissions")) {
            return page(call, node.allShares().stream().map(json::permission));
        }
        return node.withheld
                ? error(403, "malwareDetected")
                : new Answer(302, Map.of("Location", url() + "/download/" + node.id), new byte[0]);
    }

    private Answer delta(Call call, String drive) {
        String token = call.parameter("token").orElse("");
        String end = link(call, "token", log.size());
        if (token.equals("latest")) {
            return Answer.ok(object("value", List.of(), "@odata.deltaLink", end));
        }
        if (!token.isEmpty() && Integer.parseInt(token) < oldestPosition) {
            return error(410, "resyncChangesApplyDifferences");
        }
        Stream<Logged> entries = token.isEmpty()
                ? nodes.values().stream()
                        .filter(node -> !isGoneFrom(drive, node))
                        .map(node -> new Logged(drive, node, false))
                : loggedSince(Integer.parseInt(token), drive).stream().flatMap(this::withFoldersAbove);
        Map<String, Object> page =
                pageOf(call, entries.filter(entry -> !isPage(entry.node())).map(entry -> entryOf(call, entry)));
        if (!page.containsKey("@odata.nextLink")) {
            page.put("@odata.deltaLink", end);
        }
        return Answer.ok(page);
    }

    private Stream<Logged> withFoldersAbove(Logged entry) {
        Node parent = entry.node().parent;
        return parent == null || isGoneFrom(entry.drive(), parent)
                ? Stream.of(entry)
                : Stream.concat(withFoldersAbove(new Logged(entry.drive(), parent, false)), Stream.of(entry));
    }

    private Map<String, Object> entryOf(Call call, Logged entry) {
        if (isGoneFrom(entry.drive(), entry.node())) {
            return object("id", entry.node().id, "deleted", Map.of());
        }
        Map<String, Object> item = selected(call, json.item(entry.node()));
        if (entry.sharing() && call.header("Prefer").contains("deltashowsharingchanges")) {
            item.put("@microsoft.graph.sharedChanged", "True");
        }
        return item;
    }

    private boolean isGoneFrom(String drive, Node node) {
        return !nodes.containsKey(node.id) || node.isTrashed() || !node.drive().equals(drive);
    }

    private static boolean isPage(Node node) {
        return node.kind.equals(PAGE);
    }

    private Answer subscribe(Call call) {
        if (call.method().equals("GET")) {
            return page(call, subscriptions.keySet().stream().map(this::describe));
        }
        JsonNode asked = JSON.readTree(call.body());
        String drive = text(asked, "/resource").replaceAll("^/drives/|/root$", "");
        if (!nodes.containsKey(drive) || !call.header("Prefer").equals("includesecuritywebhooks")) {
            throw new IllegalArgumentException("It would not hear of sharing in a library");
        }
        if (subscriptions.values().stream().anyMatch(other -> other.drive().equals(drive))) {
            return error(409, "Conflict");
        }
        String id = UUID.randomUUID().toString();
        subscriptions.put(
                id,
                new Subscription(
                        drive,
                        text(asked, "/notificationUrl"),
                        text(asked, "/clientState"),
                        granted(time(asked, "/expirationDateTime"))));
        return Answer.json(201, describe(id));
    }

    private Answer subscription(Call call, String id) {
        Subscription old = subscriptions.remove(id);
        if (old == null || call.method().equals("DELETE")) {
            return old == null ? error(404, "ResourceNotFound") : new Answer(204, Map.of(), new byte[0]);
        }
        Instant expires = granted(time(JSON.readTree(call.body()), "/expirationDateTime"));
        subscriptions.put(id, new Subscription(old.drive(), old.address(), old.token(), expires));
        return Answer.ok(describe(id));
    }

    private Map<String, Object> describe(String id) {
        Subscription subscription = subscriptions.get(id);
        return object(
                "id",
                id,
                "resource",
                "/drives/" + subscription.drive() + "/root",
                "notificationUrl",
                subscription.address(),
                "expirationDateTime",
                subscription.expires().toString());
    }

    private Answer sharePoint(Call call) {
        MatchResult path = call.match("/sites/(\\w+)/_api/web/(SiteGroups/GetById|GetFileById)\\('?(\\w+)'?\\)/.*")
                .orElseThrow();
        List<?> entries = path.group(2).equals("GetFileById")
                ? json.roleAssignments(nodes.get(path.group(3)))
                : List.of(TenantJson.principal(Share.with(Audience.GROUP, path.group(1))));
        return Answer.ok(
                call.header("Accept").contains("nometadata") ? object("value", entries) : object("d", entries));
    }

    private static Map<String, Object> selected(Call call, Map<String, Object> entry) {
        call.parameter("$select").ifPresent(fields -> entry.keySet().retainAll(List.of(fields.split(",", -1))));
        return entry;
    }

    private Answer page(Call call, Stream<?> entries) {
        return Answer.ok(pageOf(call, entries));
    }

    private Map<String, Object> pageOf(Call call, Stream<?> entries) {
        List<?> all = entries.toList();
        int start = Integer.parseInt(call.parameter("$skiptoken").orElse("0"));
        return sparse(
                "value",
                all.stream().skip(start).limit(PAGE_SIZE).toList(),
                "@odata.nextLink",
                all.size() > start + PAGE_SIZE ? link(call, "$skiptoken", start + PAGE_SIZE) : null);
    }

    /** The same call, from the start and with one parameter set. */
    private String link(Call call, String name, int value) {
        Map<String, List<String>> query = new TreeMap<>(call.query());
        query.remove("$skiptoken");
        query.put(name, List.of(String.valueOf(value)));
        return query.entrySet().stream()
                .map(parameter ->
                        parameter.getKey() + "=" + parameter.getValue().get(0))
                .collect(Collectors.joining("&", graph + call.path() + "?", ""));
    }

    static Answer error(int status, String code) {
        return Answer.json(status, object("error", object("code", code)));
    }
}
