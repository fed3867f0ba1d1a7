package dev.freshet.app.bench;

import dev.freshet.app.client.Api;
import dev.freshet.models.EmbeddingInput;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** How much text a log of real edits has embedded, beside what embedding each edited page whole would have. */
public final class EditBench {
    private static final String EMBEDDED = "freshet_embedded_characters_total";

    private final Api api;
    private final Set<String> existing = new HashSet<>();
    /** Pages that were written since the pipeline was last idle: all edits, or all additions. */
    private final Set<String> open = new HashSet<>();

    private boolean openAreEdits;
    private double counter;
    private double embeddedForEdits;
    private double wholeForEdits;
    private double additions;

    private EditBench(Api api) {
        this.api = api;
    }

    /** @param folder holds {@code base.jsonl} and {@code edits.jsonl}, of {@code id} and {@code text}; a null text deletes */
    public static void run(Api instance, Path folder, Consumer<Measure> report) {
        List<JsonNode> base = JsonLines.read(folder.resolve("base.jsonl"));
        List<JsonNode> edits = JsonLines.read(folder.resolve("edits.jsonl"));
        EditBench bench = new EditBench(instance.in("bench-edits"));
        base.forEach(bench::apply);
        bench.settle();
        bench.additions = 0;
        edits.forEach(bench::apply);
        bench.settle();
        report.accept(share("embedded for edits of existing pages", bench.embeddedForEdits, bench.wholeForEdits));
        report.accept(share(
                "the same, counting new pages",
                bench.embeddedForEdits + bench.additions,
                bench.wholeForEdits + bench.additions));
    }

    private void apply(JsonNode change) {
        String id = change.path("id").asString();
        boolean edit = existing.contains(id);
        // A second change before the first is embedded would cancel work, and flatter the figure.
        if (open.contains(id) || edit != openAreEdits) {
            settle();
        }
        openAreEdits = edit;
        if (change.path("text").asString("").isBlank()) {
            api.delete("documents", "id", id);
            existing.remove(id);
        } else {
            api.upload("files", "application/octet-stream", change.path("text").asString(), "id", id);
            existing.add(id);
            open.add(id);
        }
    }

    private void settle() {
        Timing.untilIdle(api, () -> {});
        double now = api.metric(EMBEDDED);
        if (openAreEdits) {
            embeddedForEdits += now - counter;
            wholeForEdits += open.stream().mapToLong(this::wholeInputOf).sum();
        } else {
            additions += now - counter;
        }
        counter = now;
        open.clear();
    }

    private long wholeInputOf(String id) {
        JsonNode document = api.get("documents", "id", id);
        return document.path("chunks")
                .valueStream()
                .map(chunk -> EmbeddingInput.of(
                        document.path("title").asString(),
                        chunk.path("sectionPath")
                                .valueStream()
                                .map(JsonNode::asString)
                                .toList(),
                        chunk.path("text").asString()))
                .mapToLong(String::length)
                .sum();
    }

    private static Measure share(String name, double embedded, double whole) {
        return new Measure(
                name,
                String.format(
                        Locale.ROOT, "%.1f%% (%,.0f of %,.0f characters)", 100 * embedded / whole, embedded, whole));
    }
}
