package dev.freshet.milvus;

import com.google.gson.JsonObject;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.StoredHead;
import dev.freshet.index.analysis.Terms;
import dev.freshet.index.analysis.VectorSpace;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.TooLargeException;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The rows to write and the ids to delete for a list of changes. Milvus refuses a request that repeats an id. */
final class Batch {
    final List<JsonObject> chunkRows = new ArrayList<>();
    final List<JsonObject> vectorRows = new ArrayList<>();
    final List<JsonObject> headRows = new ArrayList<>();
    final List<String> headsToDelete = new ArrayList<>();
    final List<String> chunksToDelete = new ArrayList<>();
    final List<String> vectorsToDelete = new ArrayList<>();
    final Map<ChunkKey, String> causes = new HashMap<>();

    private final UnaryOperator<VectorSpace> settle;

    /** @param settle is given a sound vector's space, and answers with the index's */
    Batch(List<Change> changes, UnaryOperator<VectorSpace> settle) {
        this.settle = settle;
        Map<ChunkKey, Change> last = new LinkedHashMap<>();
        changes.forEach(change -> last.put(change.key(), change));
        last.values().forEach(this::add);
    }

    private void add(Change change) {
        ChunkKey key = change.key();
        Chunk chunk = change.chunk();
        DocumentHead head = change.head();
        if (head != null) {
            headRows.add(Rows.ofHead(new StoredHead(key, change.partition(), head, true)));
            return;
        }
        if (chunk == null) {
            remove(key);
            return;
        }
        try {
            store(key, change.partition(), chunk);
        } catch (TooLargeException e) {
            causes.put(key, e.getMessage());
            remove(key);
        }
    }

    private void store(ChunkKey key, int partition, Chunk chunk) {
        if (chunk.getKind() == ChunkKind.SEGMENT) {
            chunkRows.add(Rows.ofChunk(key, partition, chunk, ""));
            return;
        }
        TermText terms = TermText.of(Terms.ofPassage(chunk));
        if (!terms.whole()) {
            causes.put(key, "The passage has more distinct words than Milvus takes; keyword search misses its start");
        }
        JsonObject row = Rows.ofChunk(key, partition, chunk, terms.text());
        Vector vector = chunk.getVector();
        if (vector != null && admits(key, vector)) {
            vectorRows.add(Rows.ofVector(key, partition, chunk, vector));
        } else {
            vectorsToDelete.add(key.toString());
        }
        chunkRows.add(row);
    }

    private boolean admits(ChunkKey key, Vector vector) {
        VectorSpace space = VectorSpace.of(vector);
        Optional<String> refusal = VectorSpace.flawOf(vector)
                .or(() -> space.dimension() < MilvusLimits.MIN_DIMENSIONS
                        ? Optional.of("The vector has one dimension; Milvus needs at least two")
                        : settle.apply(space).mismatchOf(vector));
        refusal.ifPresent(cause -> causes.put(key, cause));
        return refusal.isEmpty();
    }

    private void remove(ChunkKey key) {
        (key.isHead() ? headsToDelete : chunksToDelete).add(key.toString());
        if (key.isPassage()) {
            vectorsToDelete.add(key.toString());
        }
    }
}
