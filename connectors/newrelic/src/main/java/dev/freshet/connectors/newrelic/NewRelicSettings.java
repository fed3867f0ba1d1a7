package dev.freshet.connectors.newrelic;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * A source's settings.
 *
 * @param entities a condition in the language of entity search
 * @param history how long closed alerts and deployments are kept
 * @param windowLimit a time window with this many results may have been cut short
 */
record NewRelicSettings(URI endpoint, Secret apiKey, int account, String entities, Duration history, int windowLimit) {
    private static final Map<String, String> REGIONS = Map.of(
            "us", "https://api.newrelic.com/graphql",
            "eu", "https://api.eu.newrelic.com/graphql",
            "jp", "https://api.jp.newrelic.com/graphql");
    /** Hosts and containers are many, and come and go. */
    private static final String SERVICES = "domain IN ('APM', 'BROWSER', 'EXT', 'MOBILE', 'SYNTH')";

    private static final int MOST_RESULTS = 2000;

    static NewRelicSettings read(Section settings) {
        Optional<String> region = settings.choice("region", REGIONS.keySet());
        Optional<URI> url = settings.url("api-url");
        if (region.isPresent() && url.isPresent()) {
            throw settings.invalid("region", "cannot be set together with 'api-url'; remove one");
        }
        Duration history = settings.duration("history", Duration.ofDays(2)).orElse(Duration.ofDays(90));
        if (history.compareTo(Window.LONGEST) > 0) {
            throw settings.invalid("history", "must be at most " + Window.LONGEST.toDays() + "d");
        }
        return new NewRelicSettings(
                url.orElseGet(() -> URI.create(requireNonNull(REGIONS.get(region.orElse("us"))))),
                settings.secret("api-key").orElseThrow(() -> settings.missing("api-key")),
                settings.integer("account", 1, Integer.MAX_VALUE).orElseThrow(() -> settings.missing("account")),
                settings.text("entities").orElse(SERVICES),
                history,
                settings.integer("window-limit", 10, MOST_RESULTS).orElse(MOST_RESULTS));
    }
}
