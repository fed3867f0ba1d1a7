package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.FixedReadersSource;
import dev.freshet.connectors.remote.Sink;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Follows one account: its entities, and the alerts and deployments of a rolling span of time. */
final class NewRelicSource extends FixedReadersSource {
    /** A marker may be backdated by a day, and then changes what the alerts of that day say. The hour is for clocks. */
    private static final Duration OVERLAP = Duration.ofHours(25);

    private static final Pattern ALERT = Pattern.compile("alert/(.+)");
    private static final Pattern OF_ENTITY = Pattern.compile("(entity|deployment/[^/]+)/([\\w+/=-]+)");

    private final Account account;
    private final Duration history;

    // For the scanning thread only. Every start begins with a full scan, which fills them.
    private Timeline timeline;
    private List<String> openAlerts = List.of();

    NewRelicSource(NewRelicSettings settings, SourceContext context) {
        super(context);
        this.account = new Account(settings);
        this.history = settings.history();
        this.timeline = new Timeline(account);
    }

    @Override
    protected String authenticate() throws IOException {
        return "a user of the account " + account.name();
    }

    @Override
    protected Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items) throws IOException {
        Instant began = Instant.now();
        Instant start = began.minus(history);
        Instant last = time(checkpoint, "/scannedAt");
        Instant since = scan.isFull() || last == null ? start : last.minus(OVERLAP);
        if (scan.isFull()) {
            timeline = new Timeline(account);
        }
        Set<String> guids = new HashSet<>();
        for (Entity entity : account.entities()) {
            guids.add(entity.guid());
            items.accept(entity.toItem(readers));
        }
        List<Alert> alerts = alertsSince(since).stream()
                .filter(alert -> alert.wasOpenAfter(start))
                .toList();
        for (Deployment deployment : timeline.update(guids, start, alerts, since)) {
            if (guids.contains(deployment.guid()) && deployment.at().isAfter(start)) {
                items.accept(deployment.toItem(readers));
            }
        }
        for (Alert alert : alerts) {
            items.accept(alert.toItem(readers, timeline.before(alert)));
        }
        openAlerts = alerts.stream().filter(Alert::isOpen).map(Alert::id).toList();
        return Map.of("scannedAt", began.toString());
    }

    /** A window may test only when an issue opened, so those that are open, or were until now, are asked for apart. */
    private Collection<Alert> alertsSince(Instant since) throws IOException {
        Map<String, Alert> alerts = new LinkedHashMap<>();
        Consumer<Alert> keep = alert -> alerts.put(alert.id(), alert);
        account.alerts(Window.since(since)).forEach(keep);
        account.openAlerts().forEach(keep);
        account.alerts(openAlerts.stream().filter(id -> !alerts.containsKey(id)).toList())
                .forEach(keep);
        return alerts.values();
    }

    @Override
    protected Optional<Item> read(String id) throws IOException {
        Instant start = Instant.now().minus(history);
        Matcher alert = ALERT.matcher(id);
        Matcher ofEntity = OF_ENTITY.matcher(id);
        Optional<Item> item = Optional.empty();
        if (alert.matches()) {
            item = readAlert(alert.group(1), start);
        } else if (ofEntity.matches()) {
            Optional<Entity> entity = account.entity(ofEntity.group(2));
            item = entity.isEmpty() || ofEntity.group(1).equals("entity")
                    ? entity.map(found -> found.toItem(readers))
                    : readDeployment(id, entity.get(), start);
        }
        if (item.isEmpty()) {
            // Finding nothing proves nothing if the key has lost the account.
            authenticate();
        }
        return item;
    }

    private Optional<Item> readAlert(String id, Instant start) throws IOException {
        List<Alert> found = account.alerts(List.of(id)).stream()
                .filter(alert -> alert.id().equals(id) && alert.wasOpenAfter(start))
                .toList();
        Timeline own = new Timeline(account);
        own.update(Set.of(), start, found, start);
        return found.stream().findAny().map(alert -> alert.toItem(readers, own.before(alert)));
    }

    private Optional<Item> readDeployment(String itemId, Entity entity, Instant start) throws IOException {
        return account.deployments(List.of(entity.guid()), Window.since(start)).stream()
                .filter(deployment -> deployment.itemId().equals(itemId))
                .findAny()
                .map(deployment -> deployment.toItem(readers));
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        Window day = Window.since(Instant.now().minus(Duration.ofDays(1)));
        List<String> guids = account.entities().stream().map(Entity::guid).toList();
        checks.add(
                guids.isEmpty()
                        ? Check.failed("Entities", "None was found, so no deployment will be. Widen 'entities'.")
                        : Check.passed("Entities", guids.size() + " found"));
        checks.add(Check.passed("Alerts", account.alerts(day).size() + " in the last day"));
        checks.add(Check.passed("Deployments", account.deployments(guids, day).size() + " in the last day"));
    }
}
