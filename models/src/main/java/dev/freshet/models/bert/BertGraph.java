package dev.freshet.models.bert;

import static dev.freshet.models.bert.OnnxWriter.FUSED;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds a BERT, RoBERTa or DistilBERT encoder, for one text at a time and so without a mask. */
public final class BertGraph {
    /** What the graph gives. */
    public enum Output {
        /** The last state of every token. */
        TOKENS,
        FIRST_TOKEN,
        /** The logits of a sequence classifier. */
        LOGITS
    }

    /** Seven bits: with eight, sums of products overflow on processors without VNNI. */
    private static final int WEIGHT_RANGE = 63;

    private record Layer(
            String name,
            String query,
            String key,
            String value,
            String merge,
            String norm,
            String up,
            String down,
            String lastNorm) {}

    private static final Layer BERT = new Layer(
            "encoder.layer.",
            "attention.self.query",
            "attention.self.key",
            "attention.self.value",
            "attention.output.dense",
            "attention.output.LayerNorm",
            "intermediate.dense",
            "output.dense",
            "output.LayerNorm");
    private static final Layer DISTILBERT = new Layer(
            "transformer.layer.",
            "attention.q_lin",
            "attention.k_lin",
            "attention.v_lin",
            "attention.out_lin",
            "sa_layer_norm",
            "ffn.lin1",
            "ffn.lin2",
            "output_layer_norm");

    private final BertConfig config;
    private final SafeTensors weights;
    private final OnnxWriter graph;
    private final Output output;

    private BertGraph(BertConfig config, SafeTensors weights, OnnxWriter graph, Output output) {
        this.output = output;
        this.config = config;
        this.weights = weights;
        this.graph = graph;
    }

    /** @throws IOException also if the checkpoint is damaged, or lacks a tensor */
    public static void convert(BertConfig config, Path checkpoint, Output output, Path target) throws IOException {
        try (SafeTensors weights = new SafeTensors(checkpoint);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(target))) {
            new BertGraph(config, weights, new OnnxWriter(out), output).build();
        }
    }

    private void build() throws IOException {
        String states = embeddings();
        for (int i = 0; i < config.layers(); i++) {
            // Of the last layer, only the rows that are read need computing.
            boolean firstOnly = output != Output.TOKENS && i == config.layers() - 1;
            states = layer(i, firstOnly ? slice(states, graph.index(1), 1) : states, states);
        }
        graph.output(output == Output.LOGITS ? classify(states) : states);
    }

    private String embeddings() throws IOException {
        String ids = graph.input("input_ids");
        String length = graph.node("Shape", Map.of("start", 1), ids);
        String positions = floats(tensor("embeddings.position_embeddings.weight"), config.firstPosition());
        String sum = graph.node("Add", words(ids), slice(positions, length, 0));
        if (!config.isDistilled()) {
            SafeTensors.Tensor types = tensor("embeddings.token_type_embeddings.weight");
            String table = floats(types, 0);
            sum = graph.node(
                    "Add", sum, types.rows() == 1 ? table : graph.node("Gather", table, graph.input("token_type_ids")));
        }
        return graph.node(
                "LayerNormalization",
                Map.of("epsilon", config.epsilon()),
                sum,
                vector("embeddings.LayerNorm.weight"),
                vector("embeddings.LayerNorm.bias"));
    }

    private String words(String ids) throws IOException {
        SafeTensors.Tensor table = tensor("embeddings.word_embeddings.weight");
        byte[] rounded = new byte[table.rows() * table.columns()];
        float[] scales = new float[table.rows()];
        for (int word = 0; word < scales.length; word++) {
            scales[word] = quantise(table.row(word), Byte.MAX_VALUE, rounded, word * table.columns(), 1);
        }
        String rows = graph.node("Gather", graph.bytes(rounded, table.rows(), table.columns()), ids);
        return graph.node(
                "Mul",
                graph.node("Cast", Map.of("to", OnnxWriter.FLOAT), rows),
                graph.node("Gather", graph.floats(scales, scales.length, 1), ids));
    }

    private String layer(int number, String wanted, String all) throws IOException {
        Layer names = config.isDistilled() ? DISTILBERT : BERT;
        String at = names.name() + number + ".";
        String attended = graph.node(
                FUSED + "MultiHeadAttention",
                Map.of("num_heads", config.heads()),
                dense(wanted, at + names.query()),
                dense(all, at + names.key()),
                dense(all, at + names.value()));
        String middle = addAndNormalise(dense(attended, at + names.merge()), wanted, at + names.norm());
        String wide = graph.node(FUSED + "Gelu", dense(middle, at + names.up()));
        return addAndNormalise(dense(wide, at + names.down()), middle, at + names.lastNorm());
    }

    private String classify(String first) throws IOException {
        String hidden =
                config.isDistilled() ? "pre_classifier" : config.isRoberta() ? "classifier.dense" : "pooler.dense";
        String pooled =
                graph.node(config.isDistilled() ? "Relu" : "Tanh", exactDense(graph.node("Flatten", first), hidden));
        return exactDense(pooled, config.isRoberta() ? "classifier.out_proj" : "classifier");
    }

    /** Rounding costs a logit little, and a person is waiting for it. A vector it would turn away from the model's own. */
    private String dense(String input, String name) throws IOException {
        if (output == Output.LOGITS) {
            return roundedDense(input, name);
        }
        String matrix = graph.node("Transpose", floats(tensor(name + ".weight"), 0));
        return graph.node("Add", graph.node("MatMul", input, matrix), vector(name + ".bias"));
    }

    private String roundedDense(String input, String name) throws IOException {
        SafeTensors.Tensor matrix = tensor(name + ".weight");
        byte[] transposed = new byte[matrix.rows() * matrix.columns()];
        float[] scales = new float[matrix.rows()];
        for (int unit = 0; unit < scales.length; unit++) {
            scales[unit] = quantise(matrix.row(unit), WEIGHT_RANGE, transposed, unit, matrix.rows());
        }
        return graph.node(
                FUSED + "DynamicQuantizeMatMul",
                input,
                graph.bytes(transposed, matrix.columns(), matrix.rows()),
                graph.floats(scales, scales.length),
                "",
                vector(name + ".bias"));
    }

    private String exactDense(String input, String name) throws IOException {
        return graph.node(
                "Gemm", Map.of("transB", 1), input, floats(tensor(name + ".weight"), 0), vector(name + ".bias"));
    }

    private String addAndNormalise(String input, String residual, String name) throws IOException {
        return graph.node(
                FUSED + "SkipLayerNormalization",
                Map.of("epsilon", config.epsilon()),
                input,
                residual,
                vector(name + ".weight"),
                vector(name + ".bias"));
    }

    private String slice(String input, String end, int axis) throws IOException {
        return graph.node("Slice", input, graph.index(0), end, graph.index(axis));
    }

    /** Gives the scale that turns the bytes back into the values. */
    private static float quantise(float[] values, int range, byte[] into, int start, int stride) {
        float largest = Float.MIN_NORMAL * range;
        for (float value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        float scale = largest / range;
        for (int i = 0; i < values.length; i++) {
            into[start + i * stride] = (byte) Math.round(values[i] / scale);
        }
        return scale;
    }

    private String vector(String name) throws IOException {
        float[] values = tensor(name).row(0);
        return graph.floats(values, values.length);
    }

    private String floats(SafeTensors.Tensor matrix, int firstRow) throws IOException {
        int rows = matrix.rows() - firstRow;
        float[] values = new float[rows * matrix.columns()];
        for (int row = 0; row < rows; row++) {
            System.arraycopy(matrix.row(firstRow + row), 0, values, row * matrix.columns(), matrix.columns());
        }
        return graph.floats(values, rows, matrix.columns());
    }

    private SafeTensors.Tensor tensor(String name) throws IOException {
        String asInTensorFlow =
                name.replace("LayerNorm.weight", "LayerNorm.gamma").replace("LayerNorm.bias", "LayerNorm.beta");
        List<String> names = Stream.of("", "bert.", "roberta.", "distilbert.")
                .flatMap(prefix -> Stream.of(prefix + name, prefix + asInTensorFlow))
                .toList();
        return weights.get(names);
    }
}
