package dev.freshet.connectors.newrelic;

import static dev.freshet.connectors.remote.Json.text;
import static dev.freshet.connectors.remote.Json.texts;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Readers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An alert issue. */
record Alert(
        String id,
        String title,
        List<String> description,
        String priority,
        String state,
        List<String> guids,
        List<String> entities,
        List<String> conditions,
        List<String> policies,
        Instant openedAt,
        @Nullable Instant updatedAt,
        @Nullable Instant closedAt,
        List<String> urls) {

    /** How long before an alert a deployment is looked for. */
    static final Duration LOOKBACK = Duration.ofDays(30);

    static Alert of(JsonNode issue) {
        return new Alert(
                text(issue, "/issueId"),
                Inline.oneLine(String.join("; ", strings(issue, "title"))),
                strings(issue, "description"),
                text(issue, "/priority").toLowerCase(Locale.ROOT),
                text(issue, "/state").toLowerCase(Locale.ROOT),
                strings(issue, "entityGuids"),
                strings(issue, "entityNames"),
                strings(issue, "conditionName"),
                strings(issue, "policyName"),
                Instant.ofEpochMilli(issue.path("createdAt").asLong(0)),
                instant(issue.path("updatedAt")),
                instant(issue.path("closedAt")),
                strings(issue, "deepLinkUrl"));
    }

    /** These fields are lists, but one string is taken too. */
    private static List<String> strings(JsonNode issue, String field) {
        JsonNode value = issue.path(field);
        return value.isString()
                ? List.of(value.asString())
                : texts(value, "").stream().distinct().toList();
    }

    private static @Nullable Instant instant(JsonNode millis) {
        return millis.asLong(0) > 0 ? Instant.ofEpochMilli(millis.asLong(0)) : null;
    }

    boolean isOpen() {
        return !state.equals("closed");
    }

    boolean wasOpenAfter(Instant time) {
        return isOpen() || requireNonNullElse(closedAt, openedAt).isAfter(time);
    }

    Instant lookbackStart() {
        return openedAt.minus(LOOKBACK);
    }

    /** @param before the last deployment of each of its entities, latest first */
    Item toItem(Readers readers, List<Deployment> before) {
        return new Item("alert/" + id, readers, Hashes.of(this + " " + before), () -> write(before));
    }

    private Content write(List<Deployment> before) {
        String where = TextFormat.ifAny(" on ", String.join(", ", entities));
        Markdown out = new Markdown()
                .paragraph("The alert \"%s\"%s opened on %s%s."
                        .formatted(
                                title,
                                where,
                                TextFormat.of(openedAt),
                                closedAt == null ? "" : " and closed on " + TextFormat.of(closedAt)));
        out.paragraph(
                before.isEmpty()
                        ? "New Relic shows no deployment%s in the %s before the alert \"%s\"."
                                .formatted(where, TextFormat.of(LOOKBACK), title)
                        : "The deployment that came just before the alert \"%s\" was %s."
                                .formatted(title, describe(before.get(0))));
        before.stream()
                .skip(1)
                .forEach(other -> out.paragraph("On another of its entities, the last was " + describe(other) + "."));
        description.forEach(out::paragraph);
        TextFormat.fact(out, "State", List.of(state));
        TextFormat.fact(out, "Priority", List.of(priority));
        TextFormat.fact(out, "Condition", conditions);
        TextFormat.fact(out, "Policy", policies);
        return new Content(out.toString())
                .type("alert")
                .title(title)
                .url(urls.isEmpty() ? null : urls.get(0))
                .createdAt(openedAt)
                .updatedAt(requireNonNullElse(updatedAt, openedAt))
                .metadata("state", state)
                .metadata("priority", priority)
                .metadata("entity", entities);
    }

    private String describe(Deployment deployment) {
        return "%s deployed on %s, %s before the alert opened"
                .formatted(
                        deployment.describe(),
                        TextFormat.of(deployment.at()),
                        TextFormat.of(Duration.between(deployment.at(), openedAt)));
    }
}
