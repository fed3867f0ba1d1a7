package dev.freshet.connectors.atlassian;

import static dev.freshet.connectors.remote.Json.time;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.MirroringSource;
import dev.freshet.connectors.remote.Sink;
import dev.freshet.schemas.Batches;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** What Jira and Confluence have in common: a site that is asked what has changed since the last scan began. */
public abstract class AtlassianSource extends MirroringSource {
    /** How many projects or spaces one query names. */
    private static final int BATCH = 50;

    protected final Site site;

    protected AtlassianSource(Site site, SourceContext context) {
        super(context);
        this.site = site;
    }

    /** Offers every item or, given the time at which the last scan began, at least those that have changed since. */
    protected abstract void list(Optional<Instant> since, Sink<Item> items) throws IOException;

    protected static <T> List<List<T>> batches(List<T> all) {
        return Batches.of(all, BATCH);
    }

    @Override
    protected final String authenticate() throws IOException {
        return site.authenticate();
    }

    @Override
    protected final Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items) throws IOException {
        Instant began = Instant.now();
        list(scan.isFull() ? Optional.empty() : Optional.ofNullable(time(checkpoint, "/scannedAt")), items);
        return Map.of("scannedAt", began.toString());
    }
}
