package dev.freshet.benchmarks;

import dev.freshet.client.CommandFailure;
import dev.freshet.client.Corpus;
import dev.freshet.client.Terminal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** {@code freshet bench}. */
@Command(
        name = "bench",
        description =
                "Start instances of its own, measure them over HTTP beside LangChain4j's stock parts, and print a table.")
public final class BenchCommand implements Callable<Integer> {
    enum Part {
        INDEXING,
        EDITS,
        SCALE,
        READERS,
        LISTS,
        PARTITIONS
    }

    @Option(
            names = "--corpus",
            paramLabel = "FILE",
            description = "A BEIR corpus.jsonl, for the parts indexing and scale.")
    private @Nullable Path corpus;

    @Option(
            names = "--edits",
            paramLabel = "FOLDER",
            description = "With base.jsonl and edits.jsonl, for the part edits.")
    private @Nullable Path edits;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description =
                    "Of indexing, edits, scale, readers, lists and partitions. Default: of the first three, all that there is input for.")
    private Set<Part> parts = EnumSet.range(Part.INDEXING, Part.SCALE);

    @Option(names = "--documents", paramLabel = "N", description = "For the part scale. Default: 100000.")
    private int documents = 100_000;

    @Option(names = "--seconds", paramLabel = "N", description = "How long 32 clients search. Default: 120.")
    private int seconds = 120;

    @Option(names = "--milvus", paramLabel = "URI", description = "For the parts readers and lists. Default: Lucene.")
    private @Nullable String milvus;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    private final List<Measure> measures = new ArrayList<>();

    @Override
    public Integer call() {
        if (corpus == null && edits == null && parts.stream().allMatch(part -> part.compareTo(Part.SCALE) <= 0)) {
            throw new CommandFailure("Give --corpus, --edits or both, or with --only a part that needs neither");
        }
        if (documents < 100 || seconds < 1) {
            throw new CommandFailure("--documents must be at least 100, and --seconds at least 1");
        }
        Optional<Corpus> texts = Optional.ofNullable(corpus).map(Corpus::read);
        Optional<EditBench> log = Optional.ofNullable(edits).map(EditBench::new);
        texts.filter(unused -> parts.contains(Part.INDEXING))
                .ifPresent(all -> new IndexingBench(all, this::report).run());
        log.filter(unused -> parts.contains(Part.EDITS)).ifPresent(bench -> bench.run(this::report));
        texts.filter(unused -> parts.contains(Part.SCALE))
                .ifPresent(all -> new ScaleBench(all, documents, Duration.ofSeconds(seconds), this::report).run());
        ReadersBench readers =
                new ReadersBench(milvus == null ? Map.of() : Map.of("type", "milvus", "uri", milvus), this::report);
        if (parts.contains(Part.READERS)) {
            readers.largeDocuments();
        }
        if (parts.contains(Part.LISTS)) {
            readers.longLists();
            readers.manyLists();
        }
        if (parts.contains(Part.PARTITIONS)) {
            new PartitionsBench(this::report).run();
        }
        JsonNode table = JsonMapper.shared().valueToTree(measures);
        spec.commandLine()
                .getOut()
                .println(json ? table.toPrettyString() : Terminal.table(table, "measure", "value", "target"));
        return 0;
    }

    private void report(Measure measure) {
        spec.commandLine().getErr().println("Measured: " + measure.measure() + ": " + measure.value());
        measures.add(measure);
    }
}
