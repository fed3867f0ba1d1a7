package dev.freshet.query.slack;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.schemas.SourceKey;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The Slack app.
 *
 * @param workspaces Freshet's, which every full member of the Slack team may search
 */
public record SlackSettings(Secret signingSecret, Secret botToken, URI apiUrl, Set<String> workspaces) {
    public static Optional<SlackSettings> read(Section slack) {
        Optional<Secret> signingSecret = slack.secret("signing-secret");
        if (signingSecret.isEmpty() && slack.keys().isEmpty()) {
            return Optional.empty();
        }
        List<String> workspaces = slack.list("workspaces").orElse(List.of(SourceKey.DEFAULT_WORKSPACE));
        workspaces.forEach(name -> SourceKey.checkName("slack.workspaces", name));
        return Optional.of(new SlackSettings(
                signingSecret.orElseThrow(() -> slack.missing("signing-secret")),
                slack.secret("bot-token").orElseThrow(() -> slack.missing("bot-token")),
                slack.url("api-url").orElse(URI.create("https://slack.com/api")),
                Set.copyOf(workspaces)));
    }
}
