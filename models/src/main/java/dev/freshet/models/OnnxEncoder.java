package dev.freshet.models;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** A BERT-like model on ONNX Runtime, given one text a call. Each runs on its caller's thread alone. Thread-safe. */
public final class OnnxEncoder implements AutoCloseable {
    /** The model's first output. */
    public record Output(List<Long> shape, FloatBuffer values) {}

    private interface Loader {
        OrtSession load(OrtEnvironment environment, OrtSession.SessionOptions options) throws OrtException;
    }

    private final OrtEnvironment environment;
    private final OrtSession session;
    /** Calls share it and closing takes it whole, because freeing a session in use would crash the JVM. */
    private final ReadWriteLock inUse = new ReentrantReadWriteLock();

    private boolean closed;

    public static OnnxEncoder of(byte[] model) {
        return new OnnxEncoder((environment, options) -> environment.createSession(model, options));
    }

    /** @throws IllegalStateException if the file is no model that this runtime can load */
    static OnnxEncoder load(Path file) {
        return new OnnxEncoder((environment, options) -> environment.createSession(file.toString(), options));
    }

    private OnnxEncoder(Loader loader) {
        environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            environment.setTelemetry(false);
            options.setIntraOpNumThreads(1);
            options.setInterOpNumThreads(1);
            session = loader.load(environment, options);
        } catch (OrtException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    /** @param types for each token, which text of a pair it is from. Left out for a model that takes none. */
    public Output run(long[] ids, long[] types) throws OrtException {
        inUse.readLock().lock();
        try {
            if (closed) {
                throw new OrtException("it is closed");
            }
            return infer(ids, types);
        } finally {
            inUse.readLock().unlock();
        }
    }

    private Output infer(long[] ids, long[] types) throws OrtException {
        long[] ones = new long[ids.length];
        Arrays.fill(ones, 1);
        try (OnnxTensor tokens = row(ids);
                OnnxTensor mask = row(ones);
                OnnxTensor tokenTypes = row(types)) {
            Map<String, OnnxTensor> inputs =
                    new HashMap<>(Map.of("input_ids", tokens, "attention_mask", mask, "token_type_ids", tokenTypes));
            inputs.keySet().retainAll(session.getInputNames());
            try (OrtSession.Result result = session.run(inputs)) {
                if (!(result.get(0) instanceof OnnxTensor output) || !isFloating(output)) {
                    throw new OrtException("its first output is not a tensor of floats");
                }
                return new Output(
                        Arrays.stream(output.getInfo().getShape()).boxed().toList(), output.getFloatBuffer());
            }
        }
    }

    private static boolean isFloating(OnnxTensor tensor) {
        return EnumSet.of(OnnxJavaType.FLOAT, OnnxJavaType.FLOAT16, OnnxJavaType.BFLOAT16)
                .contains(tensor.getInfo().type);
    }

    private OnnxTensor row(long[] values) throws OrtException {
        return OnnxTensor.createTensor(environment, new long[][] {values});
    }

    /** Waits for the calls that are running. */
    @Override
    public void close() {
        inUse.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                session.close();
            }
        } catch (OrtException e) {
            throw new IllegalStateException("The model did not close", e);
        } finally {
            inUse.writeLock().unlock();
        }
    }
}
