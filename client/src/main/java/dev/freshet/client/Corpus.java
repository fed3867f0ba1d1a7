package dev.freshet.client;

import dev.freshet.schemas.Hashes;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The documents of a {@code corpus.jsonl} in BEIR's layout. */
public record Corpus(List<Document> documents) {
    private static final int QUERY_WORDS = 12;

    public record Document(String id, String title, String text) {
        public String whole() {
            return title + "\n\n" + text;
        }
    }

    public static Corpus read(Path file) {
        List<Document> documents = JsonLines.read(file).stream()
                .map(line -> new Document(
                        line.path("_id").asString(""),
                        line.path("title").asString(""),
                        line.path("text").asString("")))
                .toList();
        if (documents.isEmpty()
                || documents.stream().anyMatch(document -> document.id().isEmpty())) {
            throw new CommandFailure(file + " must have a line for each document, with '_id', 'title' and 'text'");
        }
        return new Corpus(documents);
    }

    public int size() {
        return documents.size();
    }

    public String checksum() {
        return Hashes.ofParts(documents.stream()
                .flatMap(document -> Stream.of(document.id(), document.title(), document.text()))
                .toList());
    }

    public void pushTo(Api api) {
        api.pushAll(documents);
    }

    public List<Document> every(int step) {
        return IntStream.iterate(0, i -> i < size(), i -> i + step)
                .mapToObj(documents::get)
                .toList();
    }

    /** The first words of each document. */
    public List<String> queries() {
        return documents.stream()
                .map(document -> Stream.of(document.whole().strip().split("\\s+", -1))
                        .limit(QUERY_WORDS)
                        .collect(Collectors.joining(" ")))
                .filter(query -> !query.isEmpty())
                .toList();
    }
}
