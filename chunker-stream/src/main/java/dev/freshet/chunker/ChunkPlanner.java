package dev.freshet.chunker;

import dev.freshet.chunker.split.Chunker;
import dev.freshet.chunker.split.Passage;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.ChunkKind;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Priority;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Works out all the chunks that a document should have, with their keys. Thread-safe. */
public final class ChunkPlanner {
    /** Beyond this a document's vectors are bulk work, and must not keep small edits waiting for theirs. */
    private static final int LIVE_PASSAGES = 500;

    record Planned(String key, Chunk chunk, String fingerprint) {}

    private final Chunker chunker;

    public ChunkPlanner(Chunker chunker) {
        this.chunker = chunker;
    }

    boolean isQuick() {
        return chunker.isQuick();
    }

    /** What the chunks topic should hold for a record of the documents topic: fingerprints by chunk key. */
    public Map<String, String> fingerprints(DocumentKey key, byte[] record) {
        return plan(key, record).stream().collect(Collectors.toMap(Planned::key, Planned::fingerprint));
    }

    /** The first segment comes last: once it is in the index, so is the rest. */
    List<Planned> plan(DocumentKey key, byte[] record) {
        Document document = Codec.DOCUMENT.decode(record);
        if (!DocumentKey.of(document.getInfo()).equals(key)) {
            throw new InvalidInputException("The record's key names another document than its value does");
        }
        Limits.check(document);
        List<Passage> passages = chunker.split(document);
        Cutter cutter =
                new Cutter(document, passages.size() > LIVE_PASSAGES ? Priority.BACKFILL : document.getPriority());
        String hash = key.hash();

        List<Planned> plan = new ArrayList<>();
        Map<String, Integer> occurrences = new HashMap<>();
        for (Passage passage : passages) {
            String content = ChunkKey.contentOf(document.getInfo().getTitle(), passage.section(), passage.text());
            ChunkKey chunkKey = new ChunkKey(hash, content, occurrences.merge(content, 1, Integer::sum) - 1);
            plan.add(cutter.cut(chunkKey, ChunkKind.PASSAGE, plan.size(), passage));
        }
        List<Passage> segments = textSegmentsOf(document.getText());
        for (int ordinal = segments.size() - 1; ordinal >= 0; ordinal--) {
            plan.add(cutter.cut(
                    ChunkKey.ofTextSegment(hash, ordinal), ChunkKind.SEGMENT, ordinal, segments.get(ordinal)));
        }
        return plan;
    }

    private static List<Passage> textSegmentsOf(String text) {
        List<Passage> segments = new ArrayList<>();
        int start = 0;
        do {
            int end = Math.min(text.length(), start + Chunks.MAX_CHARS);
            if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) {
                end--;
            }
            segments.add(new Passage(text.substring(start, end), List.of(), start, end));
            start = end;
        } while (start < text.length());
        return segments;
    }

    private static final class Cutter {
        private final Document document;
        private final Priority priority;
        private final String revision;
        private final Locator locator;

        Cutter(Document document, Priority priority) {
            this.document = document;
            this.priority = priority;
            this.revision = Hashes.of(document.getText());
            this.locator = new Locator(document);
        }

        Planned cut(ChunkKey key, ChunkKind kind, int ordinal, Passage piece) {
            Chunk chunk = new Chunk(
                    document.getInfo(),
                    kind,
                    piece.section(),
                    piece.text(),
                    locator.locate(ordinal, piece.start(), piece.end()),
                    revision,
                    document.getText().length(),
                    priority,
                    null);
            return new Planned(key.toString(), chunk, Chunks.fingerprint(chunk));
        }
    }
}
