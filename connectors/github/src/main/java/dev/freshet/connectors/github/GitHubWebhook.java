package dev.freshet.connectors.github;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.remote.Json;
import dev.freshet.connectors.remote.Signatures;
import dev.freshet.schemas.InvalidInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads GitHub's webhooks, which must be sent as JSON. */
record GitHubWebhook(Secret secret) implements Webhook {

    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        return Signatures.isSha256Of(body, secret, headers.apply("X-Hub-Signature-256"));
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        JsonNode event;
        try {
            event = Json.MAPPER.readTree(body);
        } catch (JacksonException e) {
            throw new InvalidInputException("The webhook is not JSON. Set its content type to application/json");
        }
        return switch (headers.apply("X-GitHub-Event").orElse("")) {
            case "issues", "issue_comment" -> item(event, Issues.KIND, "/issue/number");
            case "pull_request", "pull_request_review", "pull_request_review_comment" ->
                item(event, Issues.KIND, "/pull_request/number");
            case "workflow_run" -> item(event, Runs.KIND, "/workflow_run/id");
            case "push", "create", "delete" -> part(event, Code.KIND);
            case "member", "team", "team_add" -> part(event, "readers");
            case "membership", "organization", "repository", "public" -> News.scan(false);
            default -> News.NONE;
        };
    }

    private static News part(JsonNode event, String kind) {
        JsonNode repository = event.at("/repository/id");
        return repository.isIntegralNumber()
                ? News.ofParts(List.of(RepositoryParts.partOf(repository.asLong(), kind)), false)
                : News.scan(false);
    }

    private static News item(JsonNode event, String kind, String pointer) {
        JsonNode repository = event.at("/repository/id");
        JsonNode number = event.at(pointer);
        if (!repository.isIntegralNumber() || !number.isIntegralNumber()) {
            throw new InvalidInputException(
                    "The webhook lacks repository.id or " + pointer.substring(1).replace('/', '.'));
        }
        return News.of(List.of(Repository.itemId(repository.asLong(), kind, number.asLong())));
    }
}
