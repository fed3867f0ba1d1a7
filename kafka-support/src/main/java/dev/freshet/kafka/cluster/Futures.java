package dev.freshet.kafka.cluster;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Waits for Kafka's futures, and gives their failures one unchecked form. */
public final class Futures {
    private Futures() {}

    /** Kafka's clients end every future within their own time-outs, so this needs none. */
    public static <T extends @Nullable Object> T get(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            Throwable cause = e;
            while (cause.getCause() != null && !(cause instanceof KafkaException)) {
                cause = cause.getCause();
            }
            if (cause instanceof KafkaException known && !(cause instanceof RetriableException)) {
                throw known;
            }
            throw new KafkaUnavailableException("Kafka is not available: " + cause.getMessage(), cause);
        }
    }
}
