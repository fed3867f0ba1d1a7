package dev.freshet.connectors.web;

import crawlercommons.robots.BaseRobotRules;
import crawlercommons.robots.SimpleRobotRules;
import crawlercommons.robots.SimpleRobotRulesParser;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Credentials;
import dev.freshet.connectors.http.Http;
import dev.freshet.connectors.http.HttpLimits;
import dev.freshet.connectors.http.Origin;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.http.Throttling;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The configured origins, each with its own pace and its own robots.txt. Thread-safe. */
final class Sites {
    /** The name by which robots.txt and robots headers address this crawler. */
    static final String ROBOT = Http.AGENT.toLowerCase(Locale.ROOT);

    private static final int ROBOTS_BYTES = 4 << 20;
    private static final long LONGEST_CRAWL_DELAY_MILLIS = 60_000;

    private final Duration delay;
    private final Map<Origin, Http> clients = new HashMap<>();
    private final Map<Origin, BaseRobotRules> rules = new ConcurrentHashMap<>();

    Sites(WebSettings settings) {
        delay = settings.delay();
        HttpLimits limits = new HttpLimits(settings.timeout(), 3, delay.multipliedBy(2), Duration.ofMinutes(10));
        for (Origin origin : settings.origins()) {
            Http client = new Http(URI.create(origin.toString()), Credentials.NONE, Throttling.STANDARD, limits);
            client.space(delay);
            clients.put(origin, client);
        }
    }

    Http clientFor(URI url) throws IOException {
        Http client = clients.get(Origin.of(url));
        if (client == null) {
            throw new IOException(Origin.of(url) + " is outside 'prefixes'");
        }
        return client;
    }

    /** Gets one of a site's own files, following redirects among the configured origins. */
    Response getFile(URI url, int maxBytes) throws IOException {
        return clientFor(url)
                .send(Request.get(url)
                        .maxBytes(maxBytes)
                        .expect(401)
                        .allowElsewhere(target -> clients.containsKey(Origin.of(target))));
    }

    void forgetRobots() {
        rules.clear();
    }

    /** @throws SourceUnavailableException if robots.txt cannot be read, which allows nothing and forbids nothing */
    boolean allows(URI url) throws IOException {
        Origin origin = Origin.of(url);
        BaseRobotRules known = rules.get(origin);
        if (known == null) {
            known = readRobots(URI.create(origin + "/robots.txt"));
            long asked = Math.min(known.getCrawlDelay(), LONGEST_CRAWL_DELAY_MILLIS);
            clientFor(url).space(Duration.ofMillis(Math.max(delay.toMillis(), asked)));
            rules.put(origin, known);
        }
        return known.isAllowed(url.toString());
    }

    private BaseRobotRules readRobots(URI url) throws IOException {
        try {
            Response response = getFile(url, ROBOTS_BYTES);
            if (response.status() / 100 == 4) {
                return new SimpleRobotRules(SimpleRobotRules.RobotRulesMode.ALLOW_ALL);
            }
            // By default the parser takes a long Crawl-delay for a ban, which would withdraw every page.
            return new SimpleRobotRulesParser(Long.MAX_VALUE, 0)
                    .parseContent(url.toString(), response.successful().body(), response.mediaType(), List.of(ROBOT));
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            throw new SourceUnavailableException(
                    "The crawl waits until robots.txt can be read: " + e.getMessage() + ". Nothing was deleted");
        }
    }
}
