package dev.freshet.models.rerank;

import ai.onnxruntime.OrtException;
import dev.freshet.models.OnnxEncoder;
import dev.freshet.models.TokenizerFile;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A cross-encoder as Hugging Face exports it. It takes one pair at a time, so no score depends on its neighbours. */
final class OnnxReranker implements Reranker {
    /** More than a token takes in any real text. Cutting there bounds the tokenizer's work. */
    private static final int BYTES_PER_TOKEN = 16;

    private final RerankSpec.Onnx spec;
    private final TokenizerFile tokenizer;
    private final OnnxEncoder model;

    OnnxReranker(RerankSpec.Onnx spec) {
        this.spec = spec;
        Path file = find("model.onnx");
        this.tokenizer = TokenizerFile.forPairs("rerank.path", find("tokenizer.json"), spec.maxTokens());
        try {
            this.model = OnnxEncoder.load(file, Runtime.getRuntime().availableProcessors());
        } catch (IllegalStateException | LinkageError e) {
            throw new InvalidInputException("'rerank.path': cannot load %s (%s)".formatted(file, e.getMessage()));
        }
        try {
            // The longest input, so that a limit beyond the model's shows now.
            logit("a", "a ".repeat(spec.maxTokens()));
        } catch (OrtException e) {
            model.close();
            throw new InvalidInputException(
                    "'rerank.path': %s does not run as a cross-encoder with 'rerank.max-tokens' of %d (%s)"
                            .formatted(file, spec.maxTokens(), e.getMessage()));
        }
    }

    private Path find(String name) {
        Path folder = spec.folder();
        if (!Files.isDirectory(folder)) {
            throw new InvalidInputException("'rerank.path' is %s, which is not a folder".formatted(folder));
        }
        return Stream.of(folder.resolve(name), folder.resolve("onnx").resolve(name))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "'rerank.path' is %s, which has neither %s nor onnx/%s".formatted(folder, name, name)));
    }

    @Override
    public double[] score(String query, List<String> passages) {
        long start = System.nanoTime();
        double[] scores = new double[passages.size()];
        for (int i = 0; i < scores.length; i++) {
            if (Thread.currentThread().isInterrupted()) {
                throw failure("was interrupted");
            }
            if (System.nanoTime() - start > spec.timeout().toNanos()) {
                throw failure("scored only %d of %d passages within %d ms; lower 'rerank.candidates'"
                        .formatted(i, scores.length, spec.timeout().toMillis()));
            }
            try {
                scores[i] = Rerankers.squash(logit(query, passages.get(i)));
            } catch (OrtException | RuntimeException e) {
                // The runtime's message may quote tokens.
                throw failure("failed (%s)".formatted(e.getClass().getSimpleName()));
            }
        }
        return scores;
    }

    private double logit(String query, String passage) throws OrtException {
        int bytes = spec.maxTokens() * BYTES_PER_TOKEN;
        TokenizerFile.Pair pair = tokenizer.pair(Limits.cut(query, bytes), Limits.cut(passage, bytes));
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
        return new RerankException("The rerank model in %s %s".formatted(spec.folder(), problem));
    }

    @Override
    public void close() {
        model.close();
    }
}
