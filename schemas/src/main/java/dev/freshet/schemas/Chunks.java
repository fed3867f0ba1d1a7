package dev.freshet.schemas;

import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Priority;
import dev.freshet.schemas.avro.Vector;
import org.jspecify.annotations.Nullable;

/** What several stages need to know of a chunk, and must agree on. */
public final class Chunks {
    /** At three bytes a character, still within the 65,535 bytes of a Milvus string. */
    public static final int MAX_CHARS = 16_000;
    /** For a section path's headings together. */
    public static final int MAX_SECTION_CHARS = 1000;

    private Chunks() {}

    /** Vector, priority and version aside, two chunks with the same fingerprint are the same. */
    public static String fingerprint(Chunk chunk) {
        return Hashes.of(Codec.CHUNK.canonicalBytes(stamp(withVector(chunk, null), chunk.getInfo(), Priority.LIVE, 0)));
    }

    public static String fingerprint(DocumentHead head) {
        return Hashes.of(Codec.HEAD.canonicalBytes(head));
    }

    public static DocumentInfo withReaders(DocumentInfo info, String accessList) {
        return info.getAccessList().equals(accessList)
                ? info
                : DocumentInfo.newBuilder(info).setAccessList(accessList).build();
    }

    public static Chunk withVector(Chunk chunk, @Nullable Vector vector) {
        return copy(chunk, chunk.getInfo(), chunk.getPriority(), vector);
    }

    public static Chunk stamp(Chunk chunk, DocumentInfo info, Priority priority, long version) {
        Chunk stamped = copy(chunk, info, priority, chunk.getVector());
        stamped.put("version", version);
        return stamped;
    }

    public static Chunk withInfo(Chunk chunk, DocumentInfo info) {
        return copy(chunk, info, chunk.getPriority(), chunk.getVector());
    }

    private static Chunk copy(Chunk chunk, DocumentInfo info, Priority priority, @Nullable Vector vector) {
        return new Chunk(
                info,
                chunk.getKind(),
                chunk.getSection(),
                chunk.getText(),
                chunk.getLocation(),
                chunk.getRevision(),
                chunk.getDocumentLength(),
                priority,
                vector,
                chunk.getVersion());
    }
}
