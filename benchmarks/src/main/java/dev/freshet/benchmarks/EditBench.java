package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.client.JsonLines;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** How much text a log of real edits has embedded, beside what the library would for the same changes. */
final class EditBench {
    private static final String EMBEDDED = "freshet_embedded_characters_total";

    private final List<JsonNode> base;
    private final List<JsonNode> edits;

    /** Pages that were written since the pipeline was last idle. */
    private final Set<String> unsettled = new HashSet<>();

    /** @param folder holds {@code base.jsonl} and {@code edits.jsonl}, of {@code id} and {@code text}; a null text deletes */
    EditBench(Path folder) {
        base = JsonLines.read(folder.resolve("base.jsonl"));
        edits = JsonLines.read(folder.resolve("edits.jsonl"));
    }

    void run(Consumer<Measure> report) {
        try (Instance instance = new Instance(Map.of())) {
            instance.start();
            Api api = instance.admin();
            double before = embeddedAfter(base, api);
            double ours = embeddedAfter(edits, api) - before;
            long stock = stockCharacters(StockLibrary.OVERLAP_CHARS);
            report.accept(Measure.of(
                    "embedded for " + edits.size() + " edits, of what LangChain4j embeds",
                    "13%",
                    "%.1f%% (%,.0f of %,d characters)",
                    100 * ours / stock,
                    ours,
                    stock));
            report.accept(Measure.of(
                    "the same, if its segments had no overlap", "", "%.1f%%", 100 * ours / stockCharacters(0)));
            report.accept(instance.peakMemory("peak resident memory, with uploaded files"));
        }
    }

    private double embeddedAfter(List<JsonNode> changes, Api api) {
        for (JsonNode change : changes) {
            String id = change.path("id").asString();
            // A second change before the first is embedded would cancel work, and flatter the figure.
            if (unsettled.contains(id)) {
                settle(api);
            }
            if (textOf(change).isBlank()) {
                api.delete("documents", "id", id);
            } else {
                api.upload("files", "application/octet-stream", textOf(change), "id", id);
            }
            unsettled.add(id);
        }
        settle(api);
        return api.metric(EMBEDDED);
    }

    private void settle(Api api) {
        api.awaitIdle();
        unsettled.clear();
    }

    private long stockCharacters(int overlapChars) {
        return edits.stream()
                .map(EditBench::textOf)
                .filter(text -> !text.isBlank())
                .mapToLong(text -> StockLibrary.charactersEmbeddedFor(text, overlapChars))
                .sum();
    }

    private static String textOf(JsonNode change) {
        return change.path("text").asString("");
    }
}
