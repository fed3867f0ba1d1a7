package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.texts;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.contract.FakeService;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** NerdGraph for one account. It applies windows, limits and cursors, and gives only the fields that a query names. */
final class FakeNerdGraph extends FakeService {
    static final int ACCOUNT = 4242;

    private static final Pattern SEARCH =
            Pattern.compile("accountId = (\\d+) AND \\(domain IN \\((.*)\\)\\)(?: AND id = '(.*)')?");

    private final Map<String, Map<String, Object>> entities = new LinkedHashMap<>();
    private final Map<String, Map<String, Object>> issues = new LinkedHashMap<>();
    private final List<Map<String, Object>> markers = new ArrayList<>();
    /** However many pages are read. */
    volatile int issueCap = 5000;

    volatile boolean accountVisible = true;

    synchronized String entity(String name, String domain, int account) {
        String guid = Base64.getEncoder()
                .withoutPadding()
                .encodeToString((account + "|" + domain + "|APPLICATION|" + name).getBytes(UTF_8));
        entities.put(
                guid,
                object(
                        "guid",
                        guid,
                        "accountId",
                        account,
                        "name",
                        name,
                        "domain",
                        domain,
                        "type",
                        "APPLICATION",
                        "reporting",
                        true,
                        "permalink",
                        "https://one.newrelic.com/redirect/entity/" + guid,
                        "tags",
                        List.of(object("key", "team", "values", List.of("payments")))));
        return guid;
    }

    synchronized String open(String title, Instant at, String... guids) {
        String id = UUID.randomUUID().toString();
        issues.put(
                id,
                object(
                        "issueId",
                        id,
                        "title",
                        List.of(title),
                        "description",
                        List.of("The threshold was crossed"),
                        "priority",
                        "CRITICAL",
                        "state",
                        "ACTIVATED",
                        "entityGuids",
                        List.of(guids),
                        "entityNames",
                        Stream.of(guids)
                                .map(guid -> entities.get(guid).get("name"))
                                .toList(),
                        "conditionName",
                        List.of("Errors"),
                        "policyName",
                        List.of("Golden signals"),
                        "createdAt",
                        at.toEpochMilli(),
                        "updatedAt",
                        at.toEpochMilli(),
                        "closedAt",
                        null,
                        "deepLinkUrl",
                        List.of("https://one.newrelic.com/issues/" + id)));
        return "alert/" + id;
    }

    /** @param fields names and values in turn */
    synchronized void change(String itemId, Object... fields) {
        issues.get(itemId.substring("alert/".length())).putAll(object(fields));
    }

    synchronized String closed(String itemId, Instant at) {
        change(itemId, "state", "CLOSED", "closedAt", at.toEpochMilli(), "updatedAt", at.toEpochMilli());
        return itemId;
    }

    synchronized void remove(String itemId) {
        String id = itemId.substring(itemId.indexOf('/') + 1);
        issues.remove(id);
        entities.remove(id);
    }

    synchronized String deploy(String guid, String version, String commit, Instant at) {
        String id = UUID.randomUUID().toString();
        markers.add(object(
                "deploymentId",
                id,
                "entityGuid",
                guid,
                "version",
                version,
                "commit",
                commit,
                "changelog",
                null,
                "description",
                "Weekly release",
                "user",
                "ada",
                "timestamp",
                at.toEpochMilli()));
        return "deployment/" + id + "/" + guid;
    }

    @Override
    protected Answer answer(Call call) {
        if (!call.method().equals("POST") || !call.path().equals("/graphql")) {
            return Answer.json(404, Map.of());
        }
        if (!isAuthenticated(call.header("Api-Key"))) {
            return Answer.json(401, Map.of());
        }
        JsonNode request = JSON.readTree(call.body());
        String query = text(request, "/query");
        JsonNode variables = request.path("variables");
        Map<String, Object> actor;
        if (query.contains("entitySearch(")) {
            Matcher search = SEARCH.matcher(text(variables, "/query"));
            if (!search.matches()) {
                return error("INVALID_INPUT");
            }
            actor = object("entitySearch", object("results", paged("entities", search(search), variables)));
        } else if (query.contains("deploymentSearch(")) {
            if (variables.path("guids").size() > 25
                    || variables.at("/filter/limit").asInt(100) > 2000) {
                return error("INVALID_INPUT");
            }
            actor = object(
                    "entities",
                    texts(variables.path("guids"), "").stream()
                            .filter(guid -> accountVisible && entities.containsKey(guid))
                            .map(guid -> withMarkers(guid, variables.path("filter")))
                            .toList());
        } else if (accountVisible && variables.path("account").asInt() == ACCOUNT) {
            actor = object(
                    "account",
                    object(
                            "id",
                            ACCOUNT,
                            "name",
                            "Acme",
                            "aiIssues",
                            object("issues", paged("issues", issues(variables), variables))));
        } else {
            actor = object("account", null);
        }
        JsonNode data = JSON.valueToTree(object("actor", actor));
        keepOnly(List.of(query.split("\\W+", -1)), data);
        return Answer.ok(object("data", data));
    }

    private List<Map<String, Object>> search(Matcher search) {
        return entities.values().stream()
                .filter(entity ->
                        accountVisible && entity.get("accountId").toString().equals(search.group(1)))
                .filter(entity -> search.group(2).contains("'" + entity.get("domain") + "'"))
                .filter(entity -> search.group(3) == null || search.group(3).equals(entity.get("guid")))
                .toList();
    }

    private List<Map<String, Object>> issues(JsonNode variables) {
        JsonNode filter = variables.path("filter");
        return newestIn(variables.path("window"), Duration.ofDays(1), "createdAt", issues.values())
                .filter(issue -> !filter.has("ids")
                        || texts(filter.path("ids"), "")
                                .contains(issue.get("issueId").toString()))
                .filter(issue -> !filter.has("states")
                        || texts(filter.path("states"), "")
                                .contains(issue.get("state").toString()))
                .limit(issueCap)
                .toList();
    }

    private Map<String, Object> withMarkers(String guid, JsonNode filter) {
        Map<String, Object> entity = new LinkedHashMap<>(entities.get(guid));
        entity.put(
                "deploymentSearch",
                object(
                        "results",
                        newestIn(filter.path("timeWindow"), Duration.ofHours(1), "timestamp", markers)
                                .filter(marker -> marker.get("entityGuid").equals(guid))
                                .limit(filter.path("limit").asInt(100))
                                .toList()));
        return entity;
    }

    /** A window holds neither of its ends, which is the harder case. */
    private static Stream<Map<String, Object>> newestIn(
            JsonNode window, Duration byDefault, String field, Collection<Map<String, Object>> all) {
        long to = window.path("endTime").asLong(Instant.now().toEpochMilli());
        long from = window.path("startTime").asLong(to - byDefault.toMillis());
        return all.stream()
                .filter(thing -> (long) thing.get(field) > from && (long) thing.get(field) < to)
                .sorted(Comparator.comparingLong(thing -> -(long) thing.get(field)));
    }

    private static Map<String, Object> paged(String name, List<Map<String, Object>> all, JsonNode variables) {
        int from = Integer.parseInt(variables.path("cursor").asString("0"));
        int to = from + PAGE_SIZE;
        return object(
                name,
                all.stream().skip(from).limit(PAGE_SIZE).toList(),
                "nextCursor",
                to < all.size() ? String.valueOf(to) : null);
    }

    private static void keepOnly(List<String> fields, JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.retain(fields);
        }
        node.forEach(child -> keepOnly(fields, child));
    }

    /** A 200 whose data look like an empty result. */
    static Answer error(String errorClass) {
        return Answer.ok(object(
                "data", object("actor", object("entities", List.of())),
                "errors",
                        List.of(object(
                                "message", "Failed for " + TOKEN, "extensions", object("errorClass", errorClass)))));
    }

    @Override
    public Answer throttled() {
        return Answer.json(429, Map.of()).with("Retry-After", "1");
    }
}
