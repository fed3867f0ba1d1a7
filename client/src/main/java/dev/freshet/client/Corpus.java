package dev.freshet.client;

import dev.freshet.schemas.Hashes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The documents of a data set.
 *
 * @param files whether each is a file's name and content, to be read as an upload is
 */
public record Corpus(List<Document> documents, boolean files) {
    private static final int QUERY_WORDS = 12;

    public record Document(String id, String title, String text) {
        public String whole() {
            return title + "\n\n" + text;
        }
    }

    /** From the folder's {@code corpus.jsonl}, or else from the files in its {@code base.jsonl}. */
    public static Corpus in(Path folder) {
        Path corpus = folder.resolve("corpus.jsonl");
        Path base = folder.resolve("base.jsonl");
        return Files.exists(corpus) || !Files.exists(base) ? read(corpus) : new Corpus(documentsIn(base, "id"), true);
    }

    /** In BEIR's layout. */
    public static Corpus read(Path file) {
        return new Corpus(documentsIn(file, "_id"), false);
    }

    private static List<Document> documentsIn(Path file, String idField) {
        List<Document> documents = JsonLines.read(file).stream()
                .map(line -> new Document(
                        line.path(idField).asString(""),
                        line.path("title").asString(""),
                        line.path("text").asString("")))
                .toList();
        if (documents.isEmpty()
                || documents.stream().anyMatch(document -> document.id().isEmpty())) {
            throw new CommandFailure(file + " must have a line for each document, with '" + idField + "' and 'text'");
        }
        return documents;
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
        if (files) {
            documents.forEach(file -> api.upload("files", "application/octet-stream", file.text(), "id", file.id()));
        } else {
            api.pushAll(documents);
        }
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
