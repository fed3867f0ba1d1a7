package dev.freshet.connectors;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import java.time.Duration;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;

/** A kind of source, found by {@link ServiceLoader} and chosen by {@code type} in the configuration. */
public interface SourceType {
    String name();

    /**
     * Reads and checks the type's own settings. It runs in every process at start-up, so it must not touch the source.
     *
     * @throws ConfigException for a bad setting
     */
    Configured configure(Section settings, SourceContext context);

    /** Between scans, unless {@code poll-interval} is set. */
    default Duration defaultPollInterval() {
        return Duration.ofMinutes(1);
    }

    /** Between full scans, unless {@code list-interval} is set. */
    default Duration defaultListInterval() {
        return Duration.ofMinutes(5);
    }

    /**
     * A source that is ready to be opened, which happens in the one process that owns it.
     *
     * @param location where it reads from. It is stored and shown, so it holds no secret.
     * @param webhook present when the source is set up to take webhooks
     */
    record Configured(String location, Supplier<Source> opener, Optional<Webhook> webhook) {
        public Configured(String location, Supplier<Source> opener) {
            this(location, opener, Optional.empty());
        }
    }
}
