package dev.freshet.app.preview;

import dev.freshet.chunker.split.Chunkers;
import dev.freshet.chunker.split.Passage;
import dev.freshet.connectors.Content;
import dev.freshet.models.EmbeddingInput;
import dev.freshet.models.TokenCounter;
import dev.freshet.models.TokenCounters;
import dev.freshet.schemas.Readers;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Document;
import dev.freshet.schemas.avro.Generation;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A document and the chunks that a generation would cut from it. */
record Preview(Document document, List<Chunk> chunks) {
    /** Both ends are included, and count from 1. */
    record Range(int first, int last) {}

    /** @param tokens of all that the model is given: the title and the section path too */
    record Chunk(
            List<String> section,
            @Nullable Range pages,
            @Nullable Range lines,
            int tokens,
            String text) {}

    static Preview of(Content content, Generation generation) {
        SourceKey source = new SourceKey(SourceKey.DEFAULT_WORKSPACE, SourceKey.PUSH);
        Document document = content.toDocument(source.document("preview"), Readers.everyone());
        TokenCounter tokens = TokenCounters.of(generation.getEmbedding());
        String text = content.text();
        NavigableMap<Integer, Integer> pages =
                numbered(content.pageOffsets().stream().mapToInt(Integer::intValue), 1);
        Integer firstLine = content.firstLine();
        NavigableMap<Integer, Integer> lines = firstLine == null
                ? new TreeMap<>()
                : numbered(
                        IntStream.rangeClosed(0, text.length()).filter(at -> at == 0 || text.charAt(at - 1) == '\n'),
                        firstLine);
        return new Preview(
                document,
                Chunkers.create(generation.getChunker(), tokens).split(document).stream()
                        .map(passage -> new Chunk(
                                passage.section(),
                                rangeOf(passage, pages),
                                rangeOf(passage, lines),
                                tokens.count(EmbeddingInput.of(content.title(), passage.section(), passage.text())),
                                passage.text()))
                        .toList());
    }

    /** Of pages that start at the same offset, all but the last are empty. */
    private static NavigableMap<Integer, Integer> numbered(IntStream starts, int first) {
        NavigableMap<Integer, Integer> numbers = new TreeMap<>();
        int number = first;
        for (int start : starts.toArray()) {
            numbers.put(start, number++);
        }
        return numbers;
    }

    private static @Nullable Range rangeOf(Passage passage, NavigableMap<Integer, Integer> numbers) {
        Map.Entry<Integer, Integer> first = numbers.floorEntry(passage.start());
        Map.Entry<Integer, Integer> last = numbers.floorEntry(Math.max(passage.start(), passage.end() - 1));
        return first == null || last == null ? null : new Range(first.getValue(), last.getValue());
    }
}
