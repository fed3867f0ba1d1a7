package dev.freshet.app.maintenance;

import dev.freshet.index.Tagger;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Heads;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.UndecodableException;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.Visibility;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one partition of the chunks or the embedded topic holds, reduced to fingerprints by key. */
final class TopicContents {
    record Seen(String fingerprint, boolean hasVector) {}

    private final Consumer<Consumer<LogRecord>> scan;
    private final Map<String, DocumentHead> heads = new HashMap<>();
    private final Map<String, String> documents;

    /** @param documents gains the key of each document that it meets, by hash */
    TopicContents(Consumer<Consumer<LogRecord>> scan, Map<String, String> documents) {
        this.scan = scan;
        this.documents = documents;
        forEach(true, heads::remove, (key, value) -> {
            DocumentHead head = Codec.HEAD.decode(value);
            documents.putIfAbsent(key.document(), head.getDocument());
            heads.put(key.toString(), head);
        });
    }

    /** As a reader would see it. A head is there only if it hides its document, or has outlived its chunks. */
    Map<String, Seen> resolved() {
        Map<String, Seen> seen = chunks(Tagger.NONE, Heads::resolve);
        Set<String> withChunks = seen.keySet().stream()
                .map(key -> ChunkKey.parse(key).document())
                .collect(Collectors.toSet());
        heads.forEach((key, head) -> {
            if (head.getVisibility() != Visibility.CURRENT
                    || !withChunks.contains(ChunkKey.parse(key).document())) {
                seen.put(key, new Seen("", false));
            }
        });
        return seen;
    }

    /** Record by record. */
    Map<String, Seen> asWritten() {
        return withHeads(Tagger.NONE, chunks(Tagger.NONE, (unused, chunk) -> chunk));
    }

    /** As an index should hold it. */
    Map<String, Seen> asIndexed(Tagger tagger) {
        return withHeads(tagger, chunks(tagger, Heads::withAttributes));
    }

    private Map<String, Seen> withHeads(Tagger tagger, Map<String, Seen> seen) {
        heads.forEach((key, head) -> seen.put(key, new Seen(Chunks.fingerprint(tagger.tag(head)), false)));
        return seen;
    }

    private Map<String, Seen> chunks(Tagger tagger, BiFunction<Heads, Chunk, Chunk> view) {
        Map<String, Seen> seen = new HashMap<>();
        forEach(false, seen::remove, (key, value) -> {
            Heads own = new Heads(Stream.of(ChunkKey.ofHead(key.document()), ChunkKey.ofReadersHead(key.document()))
                    .map(head -> heads.get(head.toString()))
                    .filter(Objects::nonNull)
                    .map(tagger::tag)
                    .toList());
            Chunk chunk = view.apply(own, tagger.tag(Codec.CHUNK.decode(value)));
            documents.putIfAbsent(
                    key.document(), DocumentKey.of(chunk.getInfo()).toString());
            seen.put(key.toString(), new Seen(Chunks.fingerprint(chunk), chunk.getVector() != null));
        });
        return seen;
    }

    /** A record that cannot be decoded counts as absent, which is how the next stage takes it. */
    private void forEach(boolean ofHeads, Consumer<String> forget, BiConsumer<ChunkKey, byte[]> read) {
        scan.accept(entry -> {
            forget.accept(entry.key());
            byte[] value = entry.value();
            try {
                ChunkKey key = ChunkKey.parse(entry.key());
                if (value != null && key.isHead() == ofHeads) {
                    read.accept(key, value);
                }
            } catch (UndecodableException | InvalidInputException e) {
                forget.accept(entry.key());
            }
        });
    }
}
