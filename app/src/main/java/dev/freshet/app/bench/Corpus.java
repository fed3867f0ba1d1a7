package dev.freshet.app.bench;

import dev.freshet.app.client.Api;
import java.nio.file.Path;
import java.util.List;

/** The documents of a {@code corpus.jsonl} in BEIR's layout. */
public record Corpus(List<Entry> documents) {
    public record Entry(String id, String title, String text) {}

    public static Corpus read(Path file) {
        return new Corpus(JsonLines.read(file).stream()
                .map(line -> new Entry(
                        line.path("_id").asString(""),
                        line.path("title").asString(""),
                        line.path("text").asString("")))
                .toList());
    }

    public int size() {
        return documents.size();
    }

    public void pushTo(Api api) {
        api.pushAll(documents);
    }
}
