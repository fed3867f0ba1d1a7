package dev.freshet.query.search;

import dev.freshet.concurrent.Threads;
import dev.freshet.models.Embedder;
import dev.freshet.models.EmbeddingException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Embeds queries without letting a provider's outage slow every search. After a failure nobody waits for it: one call
 * at a time is made in the background, until one succeeds. Thread-safe.
 */
final class QueryVectors {
    private static final Logger log = LoggerFactory.getLogger(QueryVectors.class);

    private final Set<String> down = ConcurrentHashMap.newKeySet();
    private final Semaphore probe = new Semaphore(1);

    /** For a search that can do without. */
    Optional<float[]> ifAvailable(Embedder embedder, String query) {
        if (!down.contains(embedder.id())) {
            return attempt(embedder, query);
        }
        probe(embedder);
        return Optional.empty();
    }

    private void probe(Embedder embedder) {
        if (probe.tryAcquire()) {
            Threads.daemon("embedding-probe")
                    .newThread(() -> {
                        try {
                            awaitModel(embedder);
                        } finally {
                            probe.release();
                        }
                    })
                    .start();
        }
    }

    /** As a passage, whose call is patient: Ollama gives up loading a model when its caller hangs up. */
    private void awaitModel(Embedder embedder) {
        try {
            embedder.embedPassages(List.of("Are you there?"));
            down.remove(embedder.id());
        } catch (EmbeddingException e) {
            log.debug("The embedding model is still away: {}", e.getMessage());
        }
    }

    Optional<float[]> attempt(Embedder embedder, String query) {
        try {
            float[] vector = embedder.embedQuery(query);
            down.remove(embedder.id());
            return Optional.of(vector);
        } catch (EmbeddingException e) {
            if (e.kind() != EmbeddingException.Kind.REJECTED && down.add(embedder.id())) {
                log.warn("Queries cannot be embedded: {}", e.getMessage());
            }
            if (down.contains(embedder.id())) {
                probe(embedder);
            }
            return Optional.empty();
        }
    }
}
