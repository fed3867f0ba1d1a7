package dev.freshet.connectors.jira;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.atlassian.SiteSettings;
import dev.freshet.connectors.remote.SignedWebhook;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The {@code jira} source. */
public final class JiraSourceType implements SourceType {
    private static final Pattern WIDE_EVENT =
            Pattern.compile("project_(deleted|soft_deleted|archived|restored.*|updated)");

    @Override
    public String name() {
        return "jira";
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        SiteSettings settings = SiteSettings.read(section, "projects", "");
        return new Configured(
                settings.location(),
                () -> new JiraSource(new JiraApi(settings), context),
                SignedWebhook.configured(section, "X-Hub-Signature", JiraSourceType::newsOf));
    }

    private static Webhook.News newsOf(JsonNode event) {
        List<String> issues = Stream.of("/issue/id", "/issueLink/sourceIssueId", "/issueLink/destinationIssueId")
                .map(pointer -> text(event, pointer))
                .filter(id -> id.matches("\\d{1,18}"))
                .toList();
        if (!issues.isEmpty()) {
            return Webhook.News.of(issues);
        }
        String name = text(event, "/webhookEvent");
        if (WIDE_EVENT.matcher(name).matches()) {
            String project = text(event, "/project/id");
            return project.isEmpty() ? Webhook.News.scan(true) : Webhook.News.ofParts(List.of(project), true);
        }
        return name.matches("(comment|attachment|user)_.*") ? Webhook.News.scan(false) : Webhook.News.NONE;
    }
}
