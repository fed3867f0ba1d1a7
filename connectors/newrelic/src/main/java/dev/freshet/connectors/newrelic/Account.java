package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.array;
import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.Paging;
import dev.freshet.schemas.Batches;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The queries about one account. Whatever belongs to another is dropped, since it has other readers. Thread-safe. */
final class Account {
    /** The most that one query may name. */
    private static final int BATCH = 25;

    private static final String NAME = "query Account($account: Int!) { actor { account(id: $account) { id name } } }";
    private static final String ENTITIES = """
            query Entities($query: String!, $cursor: String) { actor { entitySearch(query: $query) {
              results(cursor: $cursor) { nextCursor entities {
                guid accountId name domain type reporting permalink tags { key values }
              } }
            } } }""";
    private static final String ISSUES = """
            query Issues($account: Int!, $filter: AiIssuesFilterIssues, $window: TimeWindowInput, $cursor: String) {
              actor { account(id: $account) { aiIssues { issues(filter: $filter, timeWindow: $window, cursor: $cursor) {
                nextCursor issues {
                  issueId title description priority state entityGuids entityNames conditionName policyName
                  createdAt updatedAt closedAt deepLinkUrl
                }
              } } } }
            }""";
    private static final String DEPLOYMENTS = """
            query Deployments($guids: [EntityGuid]!, $filter: ChangeTrackingSearchFilter) { actor { entities(guids: $guids) {
              guid accountId name permalink deploymentSearch(filter: $filter) { results {
                deploymentId version commit changelog description user timestamp
              } }
            } } }""";

    private final NewRelicSettings settings;
    private final NerdGraph graph;

    Account(NewRelicSettings settings) {
        this.settings = settings;
        this.graph = new NerdGraph(settings.endpoint(), settings.apiKey());
    }

    /** Fails unless the key may read the account. A search of one that it may not read just finds nothing. */
    String name() throws IOException {
        JsonNode account =
                graph.ask(NAME, Map.of("account", settings.account())).path("account");
        if (!account.has("id")) {
            throw new SourceUnavailableException(
                    "The key may not read account " + settings.account() + ". Check 'account' and 'region'.");
        }
        return text(account, "/name");
    }

    List<Entity> entities() throws IOException {
        return search("");
    }

    /** @param guid holds nothing that could end a quoted string */
    Optional<Entity> entity(String guid) throws IOException {
        return search(" AND id = '" + guid + "'").stream()
                .filter(entity -> entity.guid().equals(guid))
                .findAny();
    }

    private List<Entity> search(String more) throws IOException {
        String query = "accountId = " + settings.account() + " AND (" + settings.entities() + ")" + more;
        return pages(ENTITIES, Map.of("query", query), "/entitySearch/results", "/entities", Integer.MAX_VALUE).stream()
                .filter(this::owns)
                .map(Entity::of)
                .toList();
    }

    Collection<Alert> alerts(Window window) throws IOException {
        return alerts(window, Map.of());
    }

    Collection<Alert> openAlerts() throws IOException {
        return alerts(Window.longest(), Map.of("states", List.of("CREATED", "ACTIVATED", "DEACTIVATED")));
    }

    List<Alert> alerts(List<String> ids) throws IOException {
        List<Alert> alerts = new ArrayList<>();
        for (List<String> batch : Batches.of(ids, BATCH)) {
            alerts.addAll(alerts(Window.longest(), Map.of("ids", batch)));
        }
        return alerts;
    }

    private Collection<Alert> alerts(Window whole, Map<String, ?> filter) throws IOException {
        Map<String, Alert> alerts = new LinkedHashMap<>();
        whole.readInParts(window -> {
            Map<String, ?> variables =
                    Map.of("account", settings.account(), "filter", filter, "window", window.asVariable());
            List<JsonNode> issues =
                    pages(ISSUES, variables, "/account/aiIssues/issues", "/issues", settings.windowLimit());
            issues.stream().map(Alert::of).forEach(alert -> alerts.put(alert.id(), alert));
            return issues.size() < settings.windowLimit();
        });
        return alerts.values();
    }

    Set<Deployment> deployments(Collection<String> guids, Window whole) throws IOException {
        Set<Deployment> deployments = new LinkedHashSet<>();
        for (List<String> batch : Batches.of(List.copyOf(guids), BATCH)) {
            whole.readInParts(window -> {
                Map<String, ?> filter = Map.of("timeWindow", window.asVariable(), "limit", settings.windowLimit());
                int count = 0;
                for (JsonNode entity :
                        array(graph.ask(DEPLOYMENTS, Map.of("guids", batch, "filter", filter)), "/entities")) {
                    List<JsonNode> results =
                            entity.at("/deploymentSearch/results").valueStream().toList();
                    count += results.size();
                    if (owns(entity)) {
                        results.forEach(result -> deployments.add(Deployment.of(entity, result)));
                    }
                }
                // The limit may be for each entity, or for all of them together.
                return count < settings.windowLimit();
            });
        }
        return deployments;
    }

    private List<JsonNode> pages(String query, Map<String, ?> variables, String at, String list, int enough)
            throws IOException {
        List<JsonNode> all = new ArrayList<>();
        Paging.follow(cursor -> {
            Map<String, Object> paged = new HashMap<>(variables);
            if (!cursor.isEmpty()) {
                paged.put("cursor", cursor);
            }
            JsonNode actor = graph.ask(query, paged);
            all.addAll(array(actor, at + list));
            return all.size() < enough ? text(actor, at + "/nextCursor") : "";
        });
        return all;
    }

    private boolean owns(JsonNode entity) {
        return entity.path("accountId").asLong(0) == settings.account();
    }
}
