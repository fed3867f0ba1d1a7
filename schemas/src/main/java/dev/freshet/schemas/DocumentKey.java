package dev.freshet.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.schemas.avro.DocumentInfo;
import java.util.Optional;

/** The key of the documents topic, written {@code workspace/source/id}. Only the id may hold a slash. */
public record DocumentKey(SourceKey source, String id) {
    /** No workspace's name starts so. */
    public static final String READERS_PREFIX = "~readers/";

    public DocumentKey {
        if (id.isEmpty()) {
            throw new InvalidInputException("'id' must not be empty");
        }
        Limits.checkLength("id", id, Limits.ID_BYTES);
        // UTF-8 would turn half a surrogate pair into '?', and so give two ids one key.
        if (!UTF_8.newEncoder().canEncode(id)) {
            throw new InvalidInputException("'id' is not valid Unicode");
        }
    }

    public static DocumentKey of(DocumentInfo info) {
        return new SourceKey(info.getWorkspace(), info.getSource()).document(info.getId());
    }

    public static DocumentKey parse(String key) {
        String[] parts = key.split("/", 3);
        if (parts.length < 3) {
            throw new InvalidInputException("The key is not of the form workspace/source/id");
        }
        return new SourceKey(parts[0], parts[1]).document(parts[2]);
    }

    /** The document whose {@link #readersKey} this is, if it is one. */
    public static Optional<DocumentKey> ofReadersKey(String key) {
        return key.startsWith(READERS_PREFIX)
                ? Optional.of(parse(key.substring(READERS_PREFIX.length())))
                : Optional.empty();
    }

    /** The key of a change of its readers alone. It is another, so that compaction keeps the document's text. */
    public String readersKey() {
        return READERS_PREFIX + this;
    }

    /** The document part of each of its chunks' keys. */
    public String hash() {
        return Hashes.of(toString());
    }

    public int partition(int partitions) {
        return Partitioning.ofHash(hash(), partitions);
    }

    @Override
    public String toString() {
        return source + "/" + id;
    }
}
