package dev.freshet.connectors.github;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;

/** The {@code github} source. */
public final class GitHubSourceType implements SourceType {
    @Override
    public String name() {
        return "github";
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        GitHubSettings settings = GitHubSettings.read(section, context);
        return new Configured(
                settings.location(),
                () -> new GitHubSource(settings, context),
                section.secret("webhook-secret").map(GitHubWebhook::new));
    }
}
