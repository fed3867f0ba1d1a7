package dev.freshet.app.commands;

import dev.freshet.app.eval.RemoteTarget;
import dev.freshet.app.eval.Trial;
import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Corpus;
import dev.freshet.client.Terminal;
import dev.freshet.query.eval.Case;
import dev.freshet.query.eval.Cases;
import dev.freshet.query.eval.EvalSettings;
import dev.freshet.query.eval.Evaluation;
import dev.freshet.query.eval.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** {@code freshet eval}. */
@Command(
        name = "eval",
        description =
                "Measure retrieval and answers against questions with known results. Exits with 1 on a drop from a baseline.")
public final class EvalCommand extends ClientCommand {
    @Parameters(
            paramLabel = "QUESTIONS",
            description = "A file of golden questions, or a folder with questions and a corpus, which is then pushed.")
    private Path questions = Path.of("");

    @Option(
            names = "--unanswerable",
            paramLabel = "FILE",
            description = "Further questions, all of which should be refused.")
    private List<Path> unanswerable = new ArrayList<>();

    @Option(names = "--sample", paramLabel = "N", description = "Ask at most this many from each file, evenly spread.")
    private int sample = Integer.MAX_VALUE;

    @Option(names = "--mode", description = "Of search: hybrid (the default), keyword or vector.")
    private String mode = "hybrid";

    @Option(names = "--rerank", description = "Have the rerank model order the results of search.")
    private boolean rerank;

    @Option(names = "--no-answers", description = "Measure retrieval alone.")
    private boolean noAnswers;

    @Option(names = "--keep", description = "Leave a pushed corpus in place, so that the next run embeds nothing.")
    private boolean keep;

    @Option(names = "--baseline", paramLabel = "FILE", description = "Compare with this saved result.")
    private @Nullable Path baseline;

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            description = "The points that a score may fall by. Default: 2.")
    private double tolerance = EvalSettings.DEFAULT_TOLERANCE_PERCENT;

    @Option(names = "--save", paramLabel = "FILE", description = "Save the result, as a baseline.")
    private @Nullable Path save;

    @Option(names = "--trec-run", paramLabel = "FILE", description = "Write the rankings in TREC's format.")
    private @Nullable Path trecRun;

    @Option(
            names = "--sweep-tokens",
            split = ",",
            paramLabel = "N",
            description = "Measure each of these chunk sizes instead.")
    private List<Integer> sizes = new ArrayList<>();

    @Option(
            names = "--sweep-strategies",
            split = ",",
            paramLabel = "NAME",
            description = "Measure each of these strategies instead.")
    private List<String> strategies = new ArrayList<>();

    @Override
    int run(Api instance) {
        boolean sweeps = !sizes.isEmpty() || !strategies.isEmpty();
        if (sample < 1 || !(tolerance >= 0)) {
            throw new CommandFailure("--sample must be at least 1, and --tolerance at least 0");
        }
        if (sweeps && (baseline != null || save != null || trecRun != null)) {
            throw new CommandFailure("A sweep has several results, so it takes no --baseline, --save or --trec-run");
        }
        boolean folder = Files.isDirectory(questions);
        List<Case> cases = new ArrayList<>(sampled(folder ? Cases.in(questions) : Cases.golden(questions)));
        unanswerable.forEach(file -> cases.addAll(sampled(Cases.unanswerable(file))));
        Optional<Report> before = Optional.ofNullable(baseline).map(Report::load);
        Optional<Corpus> corpus = folder ? Optional.of(Corpus.in(questions)) : Optional.empty();
        // A workspace of its own, since it is emptied afterwards.
        Api api = corpus.map(documents -> instance.in("eval-" + documents.checksum()))
                .orElse(instance);
        try {
            corpus.ifPresent(documents -> index(documents, api));
            return sweeps ? sweep(api, cases) : measure(api, cases, before);
        } finally {
            if (folder && !keep) {
                api.delete("sources/push");
            }
        }
    }

    private void index(Corpus corpus, Api api) {
        api.awaitIdle();
        if (api.get("status").path("documents").asInt() < corpus.size()) {
            remark("Indexing " + Terminal.count(corpus.size(), "document") + ".");
            corpus.pushTo(api);
            api.awaitIdle();
        }
    }

    private List<Case> sampled(List<Case> all) {
        int count = Math.min(sample, all.size());
        return IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
                .toList();
    }

    private int measure(Api api, List<Case> cases, Optional<Report> before) {
        Evaluation evaluation = new Evaluation(new RemoteTarget(api, mode, rerank, null), !noAnswers);
        Report report = evaluation.run(cases);
        JsonNode json = JsonMapper.shared().valueToTree(report);
        show(json, unused -> EvalTables.of(report));
        write(save, json.toPrettyString());
        write(trecRun, EvalTables.trecRun(evaluation.rankings()));
        List<String> drops =
                before.map(saved -> report.dropsFrom(saved, tolerance / 100)).orElse(List.of());
        drops.forEach(drop -> remark("Worse than the baseline: " + drop));
        return drops.isEmpty() ? 0 : 1;
    }

    private int sweep(Api api, List<Case> cases) {
        Map<String, Report> reports = new LinkedHashMap<>();
        JsonNode serving = api.servingGeneration().path("chunker");
        for (String strategy :
                strategies.isEmpty() ? List.of(serving.path("strategy").asString()) : strategies) {
            for (int size : sizes.isEmpty() ? List.of(serving.path("maxTokens").asInt()) : sizes) {
                remark("Filling a trial index: " + strategy + ", " + size + " tokens.");
                try (Trial trial = new Trial(api, Map.of("strategy", strategy, "maxTokens", size))) {
                    reports.put(
                            strategy + " " + size,
                            new Evaluation(new RemoteTarget(api, mode, rerank, trial.awaitFilled()), !noAnswers)
                                    .run(cases));
                }
            }
        }
        return show(JsonMapper.shared().valueToTree(reports), unused -> EvalTables.sideBySide(reports));
    }

    private static void write(@Nullable Path file, String text) {
        try {
            if (file != null) {
                Files.writeString(file, text + "\n");
            }
        } catch (IOException e) {
            throw new CommandFailure("Cannot write " + file + ": " + e);
        }
    }
}
