package dev.freshet.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.freshet.models.bert.BertConfig;
import dev.freshet.models.bert.BertGraph;
import dev.freshet.models.hub.Hub;
import dev.freshet.models.hub.ModelFiles;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A model in Hugging Face's layout, in a folder or on the hub. Each method may block for a download, and throws an
 * {@link InvalidInputException} that names the setting.
 */
public final class LocalModel {
    private static final String CHECKPOINT = "model.safetensors";

    private final String setting;
    private final String name;
    private final ModelFiles files;

    /** @param name an absolute path, or a name on the hub */
    public LocalModel(String setting, String name) {
        this.setting = setting;
        this.name = name;
        if (Hub.isName(name)) {
            files = Hub.ofEnvironment().model(name);
        } else if (Files.isDirectory(Path.of(name))) {
            files = ModelFiles.in(Path.of(name));
        } else {
            throw refusal("is not a folder");
        }
    }

    public String name() {
        return name;
    }

    /** Refuses what is no encoder, before its weights are fetched. */
    public BertConfig config() {
        JsonNode json = json("config.json");
        if (json.isMissingNode()) {
            throw refusal("has no config.json; check the name");
        }
        BertConfig config = new BertConfig(json);
        if (!config.isEncoder()) {
            throw refusal(
                    "has the architecture '%s'. That is not supported: Freshet runs encoders of the BERT family, such as BERT, RoBERTa, XLM-RoBERTa and DistilBERT"
                            .formatted(config.type()));
        }
        return config;
    }

    /** A missing node if there is no such file. */
    JsonNode json(String file) {
        Optional<Path> found = find(file);
        try {
            return found.isPresent() ? new ObjectMapper().readTree(found.get().toFile()) : MissingNode.getInstance();
        } catch (IOException e) {
            throw refusal("has a %s that is not JSON".formatted(file));
        }
    }

    /** At its top or in {@code onnx/}, where exports put their files. */
    public Path require(String file) {
        return exported(file).orElseThrow(() -> refusal("has neither %s nor onnx/%s".formatted(file, file)));
    }

    private Optional<Path> exported(String file) {
        return find(file).or(() -> find("onnx/" + file));
    }

    /** The checkpoint if it can be converted, since that gives the leaner graph, and otherwise the ONNX export. */
    public Path weights() {
        BertConfig config = config();
        return (config.isConvertible() ? find(CHECKPOINT) : Optional.<Path>empty())
                .or(() -> exported("model.onnx"))
                .orElseThrow(() -> refusal(
                        config.isConvertible()
                                ? "has no model.safetensors, model.onnx or onnx/model.onnx"
                                : "has the architecture '%s'. That is not supported from safetensors, and it has no model.onnx or onnx/model.onnx"
                                        .formatted(config.type())));
    }

    /** @param output what a checkpoint is to give. An ONNX file gives what it was exported to. */
    public OnnxEncoder load(Path weights, BertGraph.Output output) {
        try {
            if (!weights.endsWith(CHECKPOINT)) {
                return OnnxEncoder.load(weights);
            }
            Path graph = Files.createTempFile("freshet-model", ".onnx");
            try {
                BertGraph.convert(config(), weights, output, graph);
                return OnnxEncoder.load(graph);
            } finally {
                Files.delete(graph);
            }
        } catch (IOException | IllegalStateException | LinkageError e) {
            throw new InvalidInputException("'%s': cannot load %s (%s)".formatted(setting, weights, e.getMessage()));
        }
    }

    /** For a cross-encoder. */
    public PairTokenizer pairTokenizer(int maxTokens) {
        Path file = require("tokenizer.json");
        return WordPiece.isDescribedBy(file)
                ? new PairTokenizer.English(maxTokens)
                : TokenizerFile.forPairs(setting, file, maxTokens);
    }

    private Optional<Path> find(String file) {
        try {
            return files.find(file);
        } catch (IOException e) {
            throw new InvalidInputException("'%s': %s".formatted(setting, e.getMessage()));
        }
    }

    public InvalidInputException refusal(String problem) {
        return new InvalidInputException("'%s' is %s, which %s".formatted(setting, name, problem));
    }
}
