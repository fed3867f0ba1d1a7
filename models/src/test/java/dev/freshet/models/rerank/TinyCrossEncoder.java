package dev.freshet.models.rerank;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Writes a real ONNX model and its tokenizer. Its last logit adds 1 for each "good" and -1 for each "bad" and, if it
 * takes token types, 0.25 for each token of the second text. Any other logit is 0.
 */
final class TinyCrossEncoder {
    private static final int FLOAT = 1;
    private static final int INT64 = 7;
    private static final int INTS = 7;
    private static final String TOKENIZER = """
            {"version": "1.0", "pre_tokenizer": {"type": "Whitespace"},
             "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 1], "sep": ["[SEP]", 2]},
             "model": {"type": "WordLevel", "unk_token": "[UNK]",
                       "vocab": {"[UNK]": 0, "[CLS]": 1, "[SEP]": 2, "good": 3, "bad": 4}}}
            """;

    private TinyCrossEncoder() {}

    /** Field numbers are those of onnx.proto. */
    static void write(Path folder, String modelFile, int logits, boolean types) throws IOException {
        Proto graph = new Proto()
                .text(2, "tiny")
                .child(5, table("words", logits, 0, 0, 0, 1, -1))
                .child(11, tensor("input_ids", INT64))
                .child(11, tensor("attention_mask", INT64))
                .child(12, tensor("logits", FLOAT))
                .child(1, node("Gather", "byWord", "words", "input_ids"));
        if (types) {
            graph.child(5, table("sides", logits, 0, 0.25f))
                    .child(11, tensor("token_type_ids", INT64))
                    .child(1, node("Gather", "bySide", "sides", "token_type_ids"))
                    .child(1, node("Add", "both", "byWord", "bySide"));
        }
        Proto alongTokens = new Proto().text(1, "axes").number(8, 1).number(20, INTS);
        graph.child(1, node("ReduceSum", "logits", types ? "both" : "byWord").child(5, alongTokens));
        Proto model =
                new Proto().number(1, 7).child(8, new Proto().number(2, 11)).child(7, graph);

        Files.createDirectories(folder.resolve(modelFile).getParent());
        Files.write(folder.resolve(modelFile), model.out.toByteArray());
        Files.writeString(folder.resolve("tokenizer.json"), TOKENIZER);
    }

    private static Proto table(String name, int columns, float... lastColumn) {
        ByteBuffer data = ByteBuffer.allocate(4 * columns * lastColumn.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int row = 0; row < lastColumn.length; row++) {
            data.putFloat(4 * (columns * (row + 1) - 1), lastColumn[row]);
        }
        return new Proto()
                .number(1, lastColumn.length)
                .number(1, columns)
                .number(2, FLOAT)
                .text(8, name)
                .bytes(9, data.array());
    }

    private static Proto tensor(String name, int type) {
        return new Proto().text(1, name).child(2, new Proto().child(1, new Proto().number(1, type)));
    }

    private static Proto node(String operation, String output, String... inputs) {
        Proto node = new Proto().text(2, output).text(4, operation);
        for (String input : inputs) {
            node.text(1, input);
        }
        return node;
    }

    private static final class Proto {
        private final ByteArrayOutputStream out = new ByteArrayOutputStream();

        Proto number(int field, int value) {
            varint(field << 3);
            varint(value);
            return this;
        }

        Proto bytes(int field, byte[] value) {
            varint((field << 3) | 2);
            varint(value.length);
            out.writeBytes(value);
            return this;
        }

        Proto text(int field, String value) {
            return bytes(field, value.getBytes(UTF_8));
        }

        Proto child(int field, Proto value) {
            return bytes(field, value.out.toByteArray());
        }

        private void varint(int value) {
            for (; value > 127; value >>>= 7) {
                out.write(value | 128);
            }
            out.write(value);
        }
    }
}
