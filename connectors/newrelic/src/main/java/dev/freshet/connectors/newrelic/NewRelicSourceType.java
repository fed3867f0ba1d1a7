package dev.freshet.connectors.newrelic;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.remote.FixedReadersSource;
import java.time.Duration;

/** The {@code newrelic} source. */
public final class NewRelicSourceType implements SourceType {
    @Override
    public String name() {
        return "newrelic";
    }

    /** Polls find all but deletions, and a listing reads the whole history. */
    @Override
    public Duration defaultListInterval() {
        return Duration.ofHours(1);
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        NewRelicSettings settings = NewRelicSettings.read(section);
        FixedReadersSource.requireReaders(section, context, "New Relic");
        return new Configured(
                settings.endpoint() + " (account " + settings.account() + ")",
                () -> new NewRelicSource(settings, context),
                section.secret("webhook-secret").map(SecretHeaderWebhook::new));
    }
}
