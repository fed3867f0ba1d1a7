package dev.freshet.query.search;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.Chunk;
import org.jspecify.annotations.Nullable;

/**
 * A passage that a search found.
 *
 * @param score comparable only within one search
 * @param cosine its similarity to the query, if vector search found it
 */
public record Found(
        ChunkKey key, Chunk chunk, double score, @Nullable Float cosine) {}
