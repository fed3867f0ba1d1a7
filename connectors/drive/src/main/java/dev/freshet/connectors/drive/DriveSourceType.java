package dev.freshet.connectors.drive;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import java.time.Duration;

/** The {@code drive} source. */
public final class DriveSourceType implements SourceType {
    @Override
    public String name() {
        return "drive";
    }

    @Override
    public Configured configure(Section section, SourceContext context) {
        DriveSettings settings = DriveSettings.read(section);
        return new Configured(
                settings.location(),
                () -> new DriveSource(new GoogleApi(settings), settings, context),
                settings.callback().map(ChannelWebhook::new));
    }

    /** The changes feed tells of deletions and of sharing, so listings are only a safety net. */
    @Override
    public Duration defaultListInterval() {
        return Duration.ofHours(1);
    }
}
