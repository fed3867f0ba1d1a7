package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.contract.FieldMask;
import dev.freshet.connectors.contract.VendorSpecs;
import dev.freshet.connectors.feed.FakeStore;
import dev.freshet.connectors.feed.FakeStore.Node;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Drive, Docs, the Directory and the token endpoint, at one origin. It answers with only the fields asked for. */
final class FakeDrive extends FakeStore {
    static final String DOCUMENT = "application/vnd.google-apps.document";
    static final String SPREADSHEET = "application/vnd.google-apps.spreadsheet";
    static final String PRESENTATION = "application/vnd.google-apps.presentation";
    static final String ORGANISATION = "all users";

    private static final String DRIVE = "/drive/v3";
    private static final String DIRECTORY = "/admin/directory/v1";
    private static final String ACCOUNT = "freshet@example.com";
    private static final Map<String, String> EXPORTS = Map.of(
            SPREADSHEET, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            PRESENTATION, "application/vnd.openxmlformats-officedocument.presentationml.presentation");

    /** Whom each scope's last token acts as. */
    final Map<String, String> subjects = new ConcurrentHashMap<>();

    final Set<String> refusedScopes = ConcurrentHashMap.newKeySet();
    final Set<String> membersOnly = ConcurrentHashMap.newKeySet();
    private final AtomicInteger throttles = new AtomicInteger();

    @Override
    public Map<String, Object> settings(Path folder) {
        String key = JSON.writeValueAsString(object(
                "type",
                "service_account",
                "client_id",
                "1",
                "client_email",
                ACCOUNT,
                "private_key_id",
                "1",
                "private_key",
                pem("PRIVATE KEY", KEYS.getPrivate().getEncoded()),
                "token_uri",
                url() + "/token"));
        return object(
                "type",
                "drive",
                "key-file",
                write(folder.resolve("key.json"), key),
                "api-url",
                url().toString(),
                "webhook-url",
                WEBHOOK_URL,
                "webhook-secret",
                WEBHOOK_SECRET);
    }

    @Override
    public String idOf(Node node) {
        return node.id;
    }

    @Override
    public Delivery notification(String token) {
        return new Delivery(Map.of("X-Goog-Channel-Token", token, "X-Goog-Resource-State", "change"), "");
    }

    /** Google has two ways, which take turns here. */
    @Override
    public Answer throttled() {
        return throttles.getAndIncrement() % 2 == 0
                ? error(429, "rateLimitExceeded").with("Retry-After", "1")
                : error(403, "userRateLimitExceeded");
    }

    @Override
    protected Optional<VendorSpecs.Spec> specFor(Call call) {
        return call.path().startsWith(DRIVE)
                ? Optional.of(new VendorSpecs.Spec("google-drive-v3.discovery.json", DRIVE))
                : call.match("/v1/.*").map(path -> new VendorSpecs.Spec("google-docs-v1.discovery.json", ""));
    }

    @Override
    protected Answer answer(Call call) {
        if (call.path().equals("/token")) {
            JsonNode claims = verified(formOf(call).get("assertion"));
            String scope = text(claims, "/scope").replace("https://www.googleapis.com/auth/", "");
            subjects.put(scope, text(claims, "/sub"));
            return token(scope, text(claims, "/iss").equals(ACCOUNT) && !refusedScopes.contains(scope));
        }
        String scope = call.match(DIRECTORY + "/(group|user)s.*")
                .map(path -> "admin.directory." + path.group(1) + ".readonly")
                .orElse("drive.readonly");
        if (!hasToken(call, scope)) {
            return error(401, "authError");
        }
        if (call.parameter("driveId")
                .filter(drive -> !sharedDrives().contains(drive))
                .isPresent()) {
            return error(404, "notFound");
        }
        return switch (call.path().replace(DRIVE, "").replace(DIRECTORY, "")) {
            case "/about" -> ok(call, object("user", object("emailAddress", ACCOUNT)));
            case "/drives" ->
                page(call, "drives", sharedDrives().stream().map(this::drive).toList());
            case "/files" -> search(call);
            case "/changes/startPageToken" -> ok(call, object("startPageToken", String.valueOf(log.size())));
            case "/changes" -> changes(call);
            case "/changes/watch" -> watch(call);
            case "/channels/stop" -> stop(JSON.readTree(call.body()));
            case "/users" ->
                page(
                        call,
                        "users",
                        List.of(
                                object("primaryEmail", "carol@example.com"),
                                object("primaryEmail", "dan@example.com", "suspended", true)));
            default ->
                call.match(DIRECTORY + "/groups/(.+)@groups.example.com/members")
                        .map(path -> members(call, path.group(1)))
                        .orElseGet(() -> single(
                                call,
                                call.match(".*/(files|documents|drives)/([^/]+)(.*)")
                                        .orElseThrow()));
        };
    }

    private Answer single(Call call, MatchResult path) {
        Node node = nodes.get(path.group(2));
        boolean needsFlag = path.group(1).equals("files") && !path.group(3).equals("/export");
        if (node == null || !isVisible(node) || (needsFlag && isShared(node) && !isSet(call, "supportsAllDrives"))) {
            return error(404, "notFound");
        }
        return switch (path.group(1) + path.group(3)) {
            case "drives" -> ok(call, drive(node.id));
            case "documents" ->
                isSet(call, "includeTabsContent") ? ok(call, JSON.readTree(node.bytes)) : ok(call, Map.of());
            case "files/permissions" -> page(call, "permissions", DriveJson.permissions(node));
            case "files/export" ->
                node.withheld
                        ? error(403, "exportSizeLimitExceeded")
                        : call.parameter("mimeType").orElseThrow().equals(EXPORTS.get(node.kind))
                                ? bytes(node.bytes)
                                : error(400, "badRequest");
            default ->
                call.parameter("alt").isEmpty()
                        ? ok(call, DriveJson.file(node))
                        : node.kind.isEmpty() ? bytes(node.bytes) : error(403, "fileNotDownloadable");
        };
    }

    private Answer search(Call call) {
        String query = call.parameter("q").orElse("");
        Matcher parent = Pattern.compile("'(.+)' in parents").matcher(query);
        Optional<String> folder = parent.results().findFirst().map(match -> match.group(1));
        return page(
                call,
                "files",
                nodes.values().stream()
                        .filter(node -> node.parent != null && node.drive().equals(driveOf(call)))
                        .filter(node -> !node.isTrashed() || !query.contains("trashed = false"))
                        .filter(node -> folder.map(node.parent.id::equals).orElse(true))
                        .map(DriveJson::file)
                        .toList());
    }

    private Answer changes(Call call) {
        String[] token = call.parameter("pageToken").orElseThrow().split("-", -1);
        int position = Integer.parseInt(token[0]);
        int start = token.length > 1 ? Integer.parseInt(token[1]) : 0;
        if (position < oldestPosition) {
            return error(400, "invalid");
        }
        List<Logged> all = loggedSince(position, driveOf(call));
        boolean more = all.size() > start + PAGE_SIZE;
        return ok(
                call,
                object(
                        "changes",
                        all.stream()
                                .skip(start)
                                .limit(PAGE_SIZE)
                                .map(this::change)
                                .toList(),
                        more ? "nextPageToken" : "newStartPageToken",
                        more ? position + "-" + (start + PAGE_SIZE) : String.valueOf(log.size())));
    }

    private Map<String, Object> change(Logged entry) {
        Node node = entry.node();
        if (node.parent == null) {
            return object("changeType", "drive", "driveId", node.id);
        }
        boolean removed = !nodes.containsKey(node.id) || !node.drive().equals(entry.drive());
        return sparse(
                "changeType",
                "file",
                "fileId",
                node.id,
                "removed",
                removed,
                "file",
                removed ? null : DriveJson.file(node));
    }

    private Answer watch(Call call) {
        JsonNode channel = JSON.readTree(call.body());
        Instant expires =
                granted(Instant.ofEpochMilli(channel.path("expiration").asLong()));
        Subscription made =
                new Subscription(driveOf(call), text(channel, "/address"), text(channel, "/token"), expires);
        return subscriptions.putIfAbsent(text(channel, "/id"), made) != null
                ? error(400, "channelIdNotUnique")
                : ok(
                        call,
                        object(
                                "id",
                                text(channel, "/id"),
                                "resourceId",
                                "log-of-" + made.drive(),
                                "expiration",
                                String.valueOf(expires.toEpochMilli())));
    }

    private Answer stop(JsonNode channel) {
        boolean stopped = subscriptions
                .entrySet()
                .removeIf(open -> open.getKey().equals(text(channel, "/id"))
                        && text(channel, "/resourceId")
                                .equals("log-of-" + open.getValue().drive()));
        return stopped ? new Answer(204, Map.of(), new byte[0]) : error(404, "notFound");
    }

    private Answer members(Call call, String group) {
        if (!groups.containsKey(group)) {
            return error(404, "notFound");
        }
        Collection<String> members = isSet(call, "includeDerivedMembership") ? allMembers(group) : groups.get(group);
        return page(call, "members", members.stream().map(DriveJson::member).toList());
    }

    private Map<String, Object> drive(String id) {
        return object("id", id, "name", id, "restrictions", object("driveMembersOnly", membersOnly.contains(id)));
    }

    private List<String> sharedDrives() {
        return nodes.values().stream()
                .filter(node -> node.parent == null && isShared(node) && isVisible(node))
                .map(node -> node.id)
                .toList();
    }

    private boolean isVisible(Node node) {
        return !closedDrives.contains(node.drive());
    }

    static boolean isShared(Node node) {
        return !node.drive().equals(PERSONAL);
    }

    /** A shared drive's files stay hidden from a call that lacks either flag. */
    private static String driveOf(Call call) {
        boolean flagged = isSet(call, "supportsAllDrives") && isSet(call, "includeItemsFromAllDrives");
        return call.parameter("driveId").map(drive -> flagged ? drive : "").orElse(PERSONAL);
    }

    private static boolean isSet(Call call, String flag) {
        return call.parameter(flag).orElse("").equals("true");
    }

    private static Answer page(Call call, String list, List<?> all) {
        int start = Integer.parseInt(call.parameter("pageToken").orElse("0"));
        String next = all.size() > start + PAGE_SIZE ? String.valueOf(start + PAGE_SIZE) : null;
        return ok(call, sparse(list, all.stream().skip(start).limit(PAGE_SIZE).toList(), "nextPageToken", next));
    }

    private static Answer ok(Call call, Object value) {
        return Answer.ok(FieldMask.of(call).cut(JSON.valueToTree(value)));
    }

    static Answer error(int status, String reason) {
        return Answer.json(
                status, object("error", object("code", status, "errors", List.of(object("reason", reason)))));
    }
}
