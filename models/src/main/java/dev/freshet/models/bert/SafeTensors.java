package dev.freshet.models.bert;

import ai.onnxruntime.platform.Fp16Conversions;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Reads a safetensors file: the length of a JSON header, that header, and the tensors that it locates. */
final class SafeTensors implements Closeable {
    private static final long MAX_HEADER_BYTES = 16 << 20;
    private static final Map<String, Integer> WIDTHS = Map.of("F32", 4, "F16", 2, "BF16", 2);

    /** A matrix, or a vector as one row. It stays in the file, since a vocabulary's table can be as large as the heap. */
    record Tensor(String type, int rows, int columns, ByteBuffer bytes) {
        float[] row(int row) {
            float[] values = new float[columns];
            if (type.equals("F32")) {
                bytes.asFloatBuffer().get(row * columns, values);
                return values;
            }
            for (int i = 0; i < columns; i++) {
                short half = bytes.getShort(2 * (row * columns + i));
                values[i] = type.equals("F16") ? Fp16Conversions.fp16ToFloat(half) : Fp16Conversions.bf16ToFloat(half);
            }
            return values;
        }
    }

    private final FileChannel file;
    private final JsonNode header;
    private final long dataStart;

    SafeTensors(Path path) throws IOException {
        file = FileChannel.open(path);
        try {
            long length = map(0, Long.BYTES).getLong();
            if (length < 2 || length > MAX_HEADER_BYTES) {
                throw new IOException("it is not a safetensors file; is it a Git LFS pointer?");
            }
            byte[] json = new byte[(int) length];
            map(Long.BYTES, length).get(json);
            header = new ObjectMapper().readTree(json);
            dataStart = Long.BYTES + length;
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** The first of these that the file has. Checkpoints of one architecture name their tensors in several ways. */
    Tensor get(List<String> names) throws IOException {
        String name = names.stream()
                .filter(header::has)
                .findFirst()
                .orElseThrow(() -> new IOException("it has no tensor '" + names.get(0) + "'"));
        JsonNode entry = header.path(name);
        String type = entry.path("dtype").asText();
        JsonNode shape = entry.path("shape");
        int rows = shape.size() == 2 ? shape.path(0).asInt() : 1;
        int columns = shape.path(shape.size() - 1).asInt();
        long start = entry.at("/data_offsets/0").asLong();
        long length = entry.at("/data_offsets/1").asLong() - start;
        if (length <= 0 || length != (long) rows * columns * WIDTHS.getOrDefault(type, 0)) {
            throw new IOException(
                    "its tensor '%s' is %s %s, not a matrix of F32, F16 or BF16".formatted(name, type, shape));
        }
        return new Tensor(type, rows, columns, map(dataStart + start, length));
    }

    private ByteBuffer map(long start, long length) throws IOException {
        if (start < 0 || start + length > file.size()) {
            throw new IOException("it is cut short");
        }
        if (length > Integer.MAX_VALUE) {
            throw new IOException("it has a tensor of over 2 GiB");
        }
        return file.map(FileChannel.MapMode.READ_ONLY, start, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
