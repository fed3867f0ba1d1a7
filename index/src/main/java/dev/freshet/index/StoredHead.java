package dev.freshet.index;

import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.avro.DocumentHead;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A head in an index.
 *
 * @param pending whether its document's rows may still have other readers or attributes
 */
public record StoredHead(ChunkKey key, int partition, DocumentHead head, boolean pending) {
    /** By document hash. */
    static Map<String, Heads> byDocument(Collection<StoredHead> stored) {
        return stored.stream()
                .collect(Collectors.groupingBy(
                        head -> head.key().document(),
                        Collectors.collectingAndThen(
                                Collectors.mapping(StoredHead::head, Collectors.toList()), Heads::new)));
    }
}
