package dev.freshet.models.bert;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;

/**
 * Writes an ONNX model a node or a constant at a time, and names their values. Protobuf merges a message that is
 * repeated, so each is written as a graph of its own and none is kept. The field numbers are those of onnx.proto.
 */
final class OnnxWriter {
    /** Put before the name of one of ONNX Runtime's fused operators. */
    static final String FUSED = "com.microsoft.";

    static final int FLOAT = 1;

    private static final int INT8 = 3;
    private static final int INT64 = 7;
    private static final String FUSED_DOMAIN = "com.microsoft";

    private final OutputStream out;
    private int values;

    OnnxWriter(OutputStream out) throws IOException {
        this.out = out;
        new Message()
                .number(1, 8)
                .message(8, new Message().text(1, "").number(2, 17))
                .message(8, new Message().text(1, FUSED_DOMAIN).number(2, 1))
                .message(7, new Message().text(2, "encoder"))
                .build()
                .writeTo(out);
    }

    /** One row of integers, of any length. */
    String input(String name) throws IOException {
        Message shape =
                new Message().message(1, new Message().number(1, 1)).message(1, new Message().text(2, "tokens"));
        addToGraph(11, valueInfo(name, new Message().number(1, INT64).message(2, shape)));
        return name;
    }

    void output(String value) throws IOException {
        addToGraph(12, valueInfo(value, new Message().number(1, FLOAT)));
    }

    private static Message valueInfo(String name, Message tensorType) {
        return new Message().text(1, name).message(2, new Message().message(1, tensorType));
    }

    String floats(float[] numbers, int... shape) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(numbers);
        return constant(FLOAT, bytes.array(), shape);
    }

    String bytes(byte[] numbers, int... shape) throws IOException {
        return constant(INT8, numbers, shape);
    }

    String index(long number) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        return constant(INT64, bytes.putLong(number).array(), 1);
    }

    private String constant(int type, byte[] data, int... shape) throws IOException {
        String name = "v" + values++;
        Message tensor = new Message().number(2, type).text(8, name).bytes(9, UnsafeByteOperations.unsafeWrap(data));
        for (int size : shape) {
            tensor.number(1, size);
        }
        addToGraph(5, tensor);
        return name;
    }

    String node(String operator, String... inputs) throws IOException {
        return node(operator, Map.of(), inputs);
    }

    /** @param attributes each an Integer or a Float */
    String node(String operator, Map<String, Number> attributes, String... inputs) throws IOException {
        String name = "v" + values++;
        Message node = new Message()
                .text(2, name)
                .text(4, operator.replace(FUSED, ""))
                .text(7, operator.startsWith(FUSED) ? FUSED_DOMAIN : "");
        List.of(inputs).forEach(input -> node.text(1, input));
        attributes.forEach((key, value) -> node.message(
                5,
                value instanceof Float real
                        ? new Message().text(1, key).real(2, real).number(20, 1)
                        : new Message()
                                .text(1, key)
                                .number(3, value.longValue())
                                .number(20, 2)));
        addToGraph(1, node);
        return name;
    }

    private void addToGraph(int field, Message part) throws IOException {
        new Message().message(7, new Message().message(field, part)).build().writeTo(out);
    }

    private static final class Message {
        private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

        Message number(int field, long value) {
            return with(field, UnknownFieldSet.Field.newBuilder().addVarint(value));
        }

        Message real(int field, float value) {
            return with(field, UnknownFieldSet.Field.newBuilder().addFixed32(Float.floatToIntBits(value)));
        }

        Message text(int field, String value) {
            return bytes(field, ByteString.copyFromUtf8(value));
        }

        Message message(int field, Message value) {
            return bytes(field, value.build().toByteString());
        }

        Message bytes(int field, ByteString value) {
            return with(field, UnknownFieldSet.Field.newBuilder().addLengthDelimited(value));
        }

        private Message with(int field, UnknownFieldSet.Field.Builder value) {
            fields.mergeField(field, value.build());
            return this;
        }

        UnknownFieldSet build() {
            return fields.build();
        }
    }
}
