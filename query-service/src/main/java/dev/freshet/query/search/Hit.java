package dev.freshet.query.search;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A passage that a search found.
 *
 * @param keyword its BM25 score and rank, if keyword search found it
 * @param vector its cosine and rank, if vector search found it
 * @param score comparable only within one search
 * @param steps how the score came about. Their changes add up to it.
 */
public record Hit(
        ChunkKey key,
        Chunk chunk,
        @Nullable Match keyword,
        @Nullable Match vector,
        double score,
        List<Step> steps) {
    /** The sort is stable, so the last ties keep the index's order. */
    static final Comparator<Hit> BEST_FIRST = Comparator.comparingDouble(Hit::score)
            .thenComparing(found -> requireNonNullElse(found.chunk().getInfo().getUpdatedAt(), Instant.MIN))
            .reversed();

    public record Match(int rank, double score) {}

    public record Step(String reason, double change) {}

    public DocumentKey document() {
        return DocumentKey.of(chunk.getInfo());
    }

    Hit plus(String reason, double change) {
        if (change == 0) {
            return this;
        }
        List<Step> more = new ArrayList<>(steps);
        more.add(new Step(reason, change));
        return new Hit(key, chunk, keyword, vector, score + change, more);
    }

    Hit times(String reason, double factor) {
        return plus(reason, score * (factor - 1));
    }
}
