package dev.freshet.models;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import dev.freshet.models.EmbeddingException.Kind;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** A BERT encoder on ONNX Runtime. Each call runs on its caller's thread alone, so no call waits for another. */
final class OnnxEncoder implements AutoCloseable {
    private final OrtEnvironment environment;
    private final OrtSession session;
    /** Calls share it and closing takes it whole, because freeing a session in use would crash the JVM. */
    private final ReadWriteLock inUse = new ReentrantReadWriteLock();

    private boolean closed;

    OnnxEncoder(byte[] model) {
        environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            environment.setTelemetry(false);
            options.setIntraOpNumThreads(1);
            options.setInterOpNumThreads(1);
            session = environment.createSession(model, options);
        } catch (OrtException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    /** The state of the first token, which stands for the whole text. */
    float[] encode(long[] ids) {
        inUse.readLock().lock();
        try {
            if (closed) {
                throw new EmbeddingException(Kind.UNAVAILABLE, "The built-in model is closed");
            }
            return run(ids);
        } catch (OrtException e) {
            throw new EmbeddingException(Kind.UNAVAILABLE, "The built-in model failed: " + e.getMessage());
        } finally {
            inUse.readLock().unlock();
        }
    }

    private float[] run(long[] ids) throws OrtException {
        long[] ones = new long[ids.length];
        Arrays.fill(ones, 1);
        try (OnnxTensor tokens = row(ids);
                OnnxTensor mask = row(ones);
                OnnxTensor types = row(new long[ids.length]);
                OrtSession.Result result =
                        session.run(Map.of("input_ids", tokens, "attention_mask", mask, "token_type_ids", types))) {
            OnnxTensor states = (OnnxTensor) result.get(0);
            float[] first = new float[(int) states.getInfo().getShape()[2]];
            states.getFloatBuffer().get(first);
            return first;
        }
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
            throw new IllegalStateException("The built-in model did not close", e);
        } finally {
            inUse.writeLock().unlock();
        }
    }
}
