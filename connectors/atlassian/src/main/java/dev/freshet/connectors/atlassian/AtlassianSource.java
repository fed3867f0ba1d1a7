package dev.freshet.connectors.atlassian;

import static dev.freshet.connectors.remote.Json.time;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Faults;
import dev.freshet.connectors.remote.GrantCache;
import dev.freshet.connectors.remote.Json;
import dev.freshet.schemas.Batches;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What Jira and Confluence have in common: places that are listed one by one, and asked together what has changed. */
public abstract class AtlassianSource extends CompositeSource {
    /** The id of the part that polls every project or space. */
    public static final String CHANGES = "changes";

    /** How many projects or spaces one query names. */
    private static final int BATCH = 50;
    /** Of the permissions of projects and spaces. It keeps an idle site under 20,000 requests an hour. */
    private static final int GRANTS_IN_A_POLL = 200;

    protected final Site site;
    private volatile @Nullable Instant inheritedPosition;

    protected AtlassianSource(Site site, SourceContext context) {
        super(context);
        this.site = site;
    }

    /** Reports what has changed in these projects or spaces. */
    protected abstract void poll(List<String> places, Instant since, Scan scan) throws IOException;

    @Override
    public final String authenticate() throws IOException {
        return site.authenticate();
    }

    @Override
    public final void inherit(JsonNode checkpoint) {
        inheritedPosition = time(checkpoint, "/scannedAt");
    }

    @Override
    public final List<String> accountsWithoutAddress() {
        return site.settings().accounts().withoutAddress();
    }

    protected static void expire(GrantCache<?> grants, Refresh refresh) {
        if (refresh != Refresh.NONE) {
            grants.expireOldest(refresh == Refresh.ALL ? Integer.MAX_VALUE : GRANTS_IN_A_POLL);
        }
    }

    protected final Part changesIn(List<String> places) {
        return new Changes(places);
    }

    /** A place that fails keeps its own position, and is asked by itself until it answers again. */
    private final class Changes implements Part {
        private final List<String> places;

        Changes(List<String> places) {
            this.places = places;
        }

        @Override
        public String id() {
            return CHANGES;
        }

        @Override
        public String name() {
            return "Recent changes";
        }

        @Override
        public boolean isListed() {
            return false;
        }

        @Override
        public void poll(Scan scan) throws IOException {
            Instant began = Instant.now();
            JsonNode saved = Json.MAPPER.readTree(scan.checkpoint().orElse("{}"));
            Instant since = scan.checkpoint().isPresent() ? time(saved, "/since") : inheritedPosition;
            Map<String, String> behind = new TreeMap<>();
            List<String> causes = new ArrayList<>();
            if (since != null) {
                List<String> alone = new ArrayList<>(
                        places.stream().filter(saved.path("behind")::has).toList());
                for (List<String> batch : Batches.of(
                        places.stream().filter(place -> !alone.contains(place)).toList(), BATCH)) {
                    attempt(batch, since, scan).ifPresent(cause -> alone.addAll(batch));
                }
                for (String place : alone) {
                    Instant own = requireNonNullElse(time(saved.path("behind").path(place), ""), since);
                    attempt(List.of(place), own, scan).ifPresent(cause -> {
                        behind.put(place, own.toString());
                        causes.add(place + ": " + cause);
                    });
                }
                // An expired token gets empty lists, which must not move the position.
                authenticate();
            }
            scan.saveCheckpoint(Json.MAPPER.writeValueAsString(
                    new TreeMap<>(Map.of("version", 1, "since", began.toString(), "behind", behind))));
            if (!causes.isEmpty()) {
                throw new IOException("All but those of " + String.join("; ", causes) + " are followed");
            }
        }

        private Optional<String> attempt(List<String> batch, Instant since, Scan scan) throws IOException {
            try {
                AtlassianSource.this.poll(batch, since, scan);
                return Optional.empty();
            } catch (IOException e) {
                return Optional.of(Faults.causeOfOne(e));
            }
        }
    }
}
