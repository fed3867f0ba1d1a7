package dev.freshet.query.search;

import static java.util.Objects.requireNonNull;

import dev.freshet.concurrent.Threads;
import dev.freshet.index.ReadScope;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.DocumentInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads whole documents from the index, under the same readers as their passages. Thread-safe. */
public final class Documents {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** One revision of a document. */
    public record Whole(DocumentInfo info, String text, List<Chunk> passages) {}

    private final Readiness readiness;

    public Documents(Readiness readiness) {
        this.readiness = readiness;
    }

    public Whole require(DocumentKey key, ReadScope scope) {
        return read(key, scope)
                .orElseThrow(() ->
                        new Refusal(Refusal.Reason.NOT_FOUND, "There is no such document, or you may not read it"));
    }

    /** Empty if it is absent or out of scope: a reader cannot tell which. */
    public Optional<Whole> read(DocumentKey key, ReadScope scope) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (true) {
            List<Chunk> chunks = readiness.read(serving -> serving.index().read(key, scope));
            Optional<Chunk> first = chunks.stream()
                    .filter(chunk -> chunk.getKind() == ChunkKind.SEGMENT
                            && chunk.getLocation().getOrdinal() == 0)
                    .findAny();
            Optional<Whole> whole = first.flatMap(head -> assemble(head, chunks));
            if (first.isEmpty() || whole.isPresent()) {
                return whole;
            }
            // A long document is caught between two revisions. Half of each would be a text that nobody wrote.
            if (Instant.now().isAfter(deadline)) {
                throw new Refusal(Refusal.Reason.UNAVAILABLE, "The document is being updated");
            }
            Threads.pause(Duration.ofMillis(100));
        }
    }

    private static Optional<Whole> assemble(Chunk head, List<Chunk> chunks) {
        Map<Boolean, List<Chunk>> bySegment = chunks.stream()
                .filter(chunk -> chunk.getRevision().equals(head.getRevision())
                        && chunk.getInfo().equals(head.getInfo()))
                .collect(Collectors.partitioningBy(chunk -> chunk.getKind() == ChunkKind.SEGMENT));
        String text =
                requireNonNull(bySegment.get(true)).stream().map(Chunk::getText).collect(Collectors.joining());
        return text.length() == head.getDocumentLength()
                ? Optional.of(new Whole(head.getInfo(), text, requireNonNull(bySegment.get(false))))
                : Optional.empty();
    }
}
