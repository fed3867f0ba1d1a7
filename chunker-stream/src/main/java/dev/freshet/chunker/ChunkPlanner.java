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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Works out all the chunks that a document should have, with their keys. Thread-safe. */
public final class ChunkPlanner {
    /** @param checksum of all in the chunk that neither its key says nor a head can change */
    record Planned(String key, Chunk chunk, String checksum) {}

    private final Chunker chunker;

    public ChunkPlanner(Chunker chunker) {
        this.chunker = chunker;
    }

    boolean isQuick() {
        return chunker.isQuick();
    }

    /** What a document's chunks should be, once their heads are applied: fingerprints by chunk key. */
    public Map<String, String> fingerprints(Document document) {
        return plan(document).stream()
                .collect(Collectors.toMap(Planned::key, planned -> Chunks.fingerprint(planned.chunk())));
    }

    public static Document decode(DocumentKey key, byte[] record) {
        Document document = Codec.DOCUMENT.decode(record);
        if (!DocumentKey.of(document.getInfo()).equals(key)) {
            throw new InvalidInputException("The record's key names another document than its value does");
        }
        Limits.check(document);
        return document;
    }

    /** Of all that decides its chunks. Two documents with the same one differ only in what a head can say. */
    static String contentChecksum(Document document) {
        List<String> parts = new ArrayList<>(List.of(
                document.getInfo().getTitle(),
                document.getText(),
                document.getSyntax() + " " + document.getFirstLine() + " " + document.getPageOffsets()));
        document.getOutline().forEach(entry -> parts.add(entry.toString()));
        return Hashes.ofParts(parts);
    }

    /** The first text segment comes last: once it is in the index, so is the rest. */
    List<Planned> plan(Document document) {
        List<Passage> passages = chunker.split(document);
        Cutter cutter = new Cutter(document);
        String hash = DocumentKey.of(document.getInfo()).hash();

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
        private final String revision;
        private final Locator locator;

        Cutter(Document document) {
            this.document = document;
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
                    document.getPriority(),
                    null,
                    0L);
            // With the title, so that no text segment keeps a copy of an old one.
            String checksum = kind == ChunkKind.PASSAGE
                    ? ""
                    : Hashes.ofParts(List.of(
                            document.getInfo().getTitle(),
                            piece.text(),
                            chunk.getLocation().toString()));
            return new Planned(key.toString(), chunk, checksum);
        }
    }
}
