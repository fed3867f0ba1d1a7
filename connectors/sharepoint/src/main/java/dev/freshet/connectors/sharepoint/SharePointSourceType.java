package dev.freshet.connectors.sharepoint;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import java.time.Duration;

/** The {@code sharepoint} source. */
public final class SharePointSourceType implements SourceType {
    @Override
    public String name() {
        return "sharepoint";
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        SharePointSettings settings = SharePointSettings.read(section);
        return new Configured(
                settings.location(),
                () -> new SharePointSource(new Tenant(settings, context), context),
                settings.callback().map(GraphWebhook::new));
    }

    /** Delta tells of deletions and of sharing, and a listing costs a request for each file's permissions. */
    @Override
    public Duration defaultListInterval() {
        return Duration.ofHours(12);
    }
}
