package dev.freshet.app.client;

import dev.freshet.app.bench.BackfillBench;
import dev.freshet.app.bench.EditBench;
import dev.freshet.app.bench.Measure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** {@code freshet bench}. */
@Command(
        name = "bench",
        description = "Measure a new instance that was started for the purpose. It fills it, and rebuilds its index.")
public final class BenchCommand extends ClientCommand {
    @Option(
            names = "--corpus",
            paramLabel = "FILE",
            description = "A BEIR corpus.jsonl, for freshness, indexing and replay.")
    private @Nullable Path corpus;

    @Option(
            names = "--edits",
            paramLabel = "FOLDER",
            description = "With base.jsonl and edits.jsonl, for the cost of edits.")
    private @Nullable Path edits;

    @Override
    int run(Api api) {
        if (corpus == null && edits == null) {
            throw new CommandFailure("Give --corpus, --edits or both");
        }
        if (api.get("topics/documents/records").path("records").size() > 0
                || api.get("status").path("documents").asInt() > 0) {
            throw new CommandFailure(
                    "This instance already has documents. Start an empty one: freshet up --data NEW-FOLDER");
        }
        List<Measure> measures = new ArrayList<>();
        Consumer<Measure> report = measure -> {
            remark("Measured: " + measure.measure());
            measures.add(measure);
        };
        Optional.ofNullable(corpus).ifPresent(file -> BackfillBench.run(api, file, report));
        Optional.ofNullable(edits).ifPresent(folder -> EditBench.run(api, folder, report));
        return show(new JsonMapper().valueToTree(measures), table -> Terminal.table(table, "measure", "value"));
    }
}
