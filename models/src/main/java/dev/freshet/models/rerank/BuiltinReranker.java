package dev.freshet.models.rerank;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.freshet.models.OnnxEncoder;
import dev.freshet.models.PairTokenizer;
import dev.freshet.models.bert.BertConfig;
import dev.freshet.models.bert.BertGraph;
import dev.freshet.models.hub.Checksums;
import dev.freshet.models.hub.Hub;
import dev.freshet.models.hub.ModelFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The reranker that comes with Freshet. The build runs {@link #main} to put it on the class path, so using it needs no network. */
public final class BuiltinReranker {
    public static final String NAME = "cross-encoder/ms-marco-MiniLM-L6-v2";

    private static final String COMMIT = "233902d25c440f23af6f7d6e94d2946bac0bee0a";
    private static final String CONFIG_SHA256 = "380e02c93f431831be65d99a4e7e5f67c133985bf2e77d9d4eba46847190bacc";
    private static final String WEIGHTS_SHA256 = "821d1aa69520101d6e0737f78a042ae25b19e5cb9160701909d10434f4aeb0ae";
    private static final String FILE = "ms-marco-MiniLM-L6-v2.onnx";

    /** A passage of the default size and a long question. Time grows faster than length. */
    private static final int MAX_TOKENS = 384;

    private static final String REMEDY =
            "Without it, more questions are refused or answered wrongly. To add it, build Freshet "
                    + "again where huggingface.co or HF_ENDPOINT can be reached, or set 'rerank: { provider: local, model: "
                    + NAME + " }', where the model may also be a folder with its files.";

    private BuiltinReranker() {}

    /** @throws RerankException if the build could not fetch it, or it cannot run here. The message says what to do. */
    static Reranker open(RerankSpec.Builtin spec) {
        try (InputStream graph = BuiltinReranker.class.getResourceAsStream("/" + FILE)) {
            if (graph == null) {
                throw new RerankException(
                        "The built-in reranker is missing, because the build could not fetch it. " + REMEDY);
            }
            return new LocalReranker(
                    NAME,
                    new PairTokenizer.English(MAX_TOKENS),
                    OnnxEncoder.of(graph.readAllBytes()),
                    MAX_TOKENS,
                    spec.timeout());
        } catch (IOException | IllegalStateException | LinkageError e) {
            throw new RerankException(
                    "The built-in reranker cannot run here (%s). Set 'rerank.provider' to use another.".formatted(e));
        }
    }

    /** Writes the model into the folder that is named. If it cannot be had, says so and succeeds without. */
    public static void main(String... arguments) {
        try {
            install(Hub.ofEnvironment().model(NAME + "@" + COMMIT), Path.of(arguments[0]));
        } catch (IOException e) {
            System.err.printf(
                    "[WARNING] The built-in reranker is missing from this build: %s. %s%n", e.getMessage(), REMEDY);
        }
    }

    static void install(ModelFiles files, Path folder) throws IOException {
        Path target = Files.createDirectories(folder).resolve(FILE);
        if (Files.exists(target)) {
            return;
        }
        Path config = verified(files, "config.json", CONFIG_SHA256);
        Path weights = verified(files, "model.safetensors", WEIGHTS_SHA256);
        Path partial = folder.resolve(FILE + ".partial");
        BertGraph.convert(
                new BertConfig(new ObjectMapper().readTree(config.toFile())),
                weights,
                BertGraph.Output.LOGITS,
                partial);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path verified(ModelFiles files, String name, String sha256) throws IOException {
        Path file =
                files.find(name).orElseThrow(() -> new IOException("the hub has no %s for %s".formatted(name, NAME)));
        if (!Checksums.sha256(file).equals(sha256)) {
            // So that the next build fetches it afresh.
            Files.delete(file);
            throw new IOException("%s of %s does not have the SHA-256 %s".formatted(name, NAME, sha256));
        }
        return file;
    }
}
