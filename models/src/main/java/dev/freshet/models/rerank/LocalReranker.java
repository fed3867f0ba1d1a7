package dev.freshet.models.rerank;

import ai.onnxruntime.OrtException;
import dev.freshet.models.LocalModel;
import dev.freshet.models.OnnxEncoder;
import dev.freshet.models.PairTokenizer;
import dev.freshet.models.bert.BertConfig;
import dev.freshet.models.bert.BertGraph;
import dev.freshet.schemas.Limits;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * A cross-encoder in this process. It takes one pair at a time, so no score depends on its neighbours. All callers share
 * one thread a core, so that no number of questions can starve the pipeline.
 */
final class LocalReranker implements Reranker {
    /** More than a token takes in any real text. Cutting there bounds the tokenizer's work. */
    private static final int BYTES_PER_TOKEN = 16;

    /** Below the pipeline, and above the embedding of a backfill. */
    private static final int PRIORITY = Thread.MIN_PRIORITY + 1;

    private final String name;
    private final PairTokenizer tokenizer;
    private final OnnxEncoder model;
    private final int maxTokens;
    private final Duration timeout;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), LocalReranker::newThread);

    LocalReranker(String name, PairTokenizer tokenizer, OnnxEncoder model, int maxTokens, Duration timeout) {
        this.name = name;
        this.tokenizer = tokenizer;
        this.model = model;
        this.maxTokens = maxTokens;
        this.timeout = timeout;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "reranker");
        thread.setDaemon(true);
        thread.setPriority(PRIORITY);
        return thread;
    }

    static LocalReranker open(RerankSpec.Onnx spec) {
        LocalModel files =
                new LocalModel("rerank.path", spec.folder().toAbsolutePath().toString());
        return open(files, files.require("model.onnx"), spec.maxTokens(), spec.timeout());
    }

    static LocalReranker open(RerankSpec.Local spec) {
        LocalModel files = new LocalModel("rerank.model", spec.model());
        BertConfig config = files.config();
        if (!config.isClassifier()) {
            throw files.refusal("is not a cross-encoder: its architecture is no ...ForSequenceClassification");
        }
        return open(files, files.weights(), Math.min(spec.maxTokens(), config.maxTokens()), spec.timeout());
    }

    private static LocalReranker open(LocalModel files, Path weights, int maxTokens, Duration timeout) {
        PairTokenizer tokenizer = files.pairTokenizer(maxTokens);
        LocalReranker reranker = new LocalReranker(
                files.name(), tokenizer, files.load(weights, BertGraph.Output.LOGITS), maxTokens, timeout);
        try {
            // The longest input, so that a limit beyond the model's shows now.
            reranker.logit("a", "a ".repeat(maxTokens));
            return reranker;
        } catch (OrtException e) {
            reranker.close();
            throw files.refusal("does not run as a cross-encoder with 'rerank.max-tokens' of %d (%s)"
                    .formatted(maxTokens, e.getMessage()));
        }
    }

    @Override
    public double[] score(String query, List<String> passages) {
        List<Callable<Double>> pairs = passages.stream()
                .<Callable<Double>>map(passage -> () -> logit(query, passage))
                .toList();
        try {
            List<Future<Double>> logits = threads.invokeAll(pairs, timeout.toNanos(), TimeUnit.NANOSECONDS);
            double[] scores = new double[passages.size()];
            for (int i = 0; i < scores.length; i++) {
                scores[i] = Rerankers.squash(logits.get(i).get());
            }
            return scores;
        } catch (CancellationException e) {
            throw failure("did not score %d passages within %d ms; lower 'rerank.candidates'"
                    .formatted(passages.size(), timeout.toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was interrupted");
        } catch (ExecutionException | RejectedExecutionException e) {
            // The runtime's message may quote tokens.
            throw failure("failed (%s)"
                    .formatted(
                            (e.getCause() == null ? e : e.getCause()).getClass().getSimpleName()));
        }
    }

    @Override
    public boolean knowsOnlyEnglish() {
        return tokenizer instanceof PairTokenizer.English;
    }

    private double logit(String query, String passage) throws OrtException {
        int bytes = maxTokens * BYTES_PER_TOKEN;
        PairTokenizer.Pair pair = tokenizer.pair(Limits.cut(query, bytes), Limits.cut(passage, bytes));
        OnnxEncoder.Output output = model.run(pair.ids().array(), pair.types().array());
        FloatBuffer logits = output.values();
        if (logits.remaining() != 1 && logits.remaining() != 2) {
            throw new OrtException("its output has the shape %s, not one or two logits".formatted(output.shape()));
        }
        // Of two classes the second is "relevant", and squashing their difference is the softmax.
        double logit = logits.remaining() == 1 ? logits.get(0) : logits.get(1) - logits.get(0);
        if (Double.isNaN(logit)) {
            throw new OrtException("its output is not a number");
        }
        return logit;
    }

    private RerankException failure(String problem) {
        return new RerankException("The rerank model %s %s".formatted(name, problem));
    }

    @Override
    public void close() {
        // What is queued fails at once on the closed model, so no caller is left waiting.
        threads.shutdown();
        model.close();
    }
}
