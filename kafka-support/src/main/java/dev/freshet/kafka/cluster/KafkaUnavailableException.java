package dev.freshet.kafka.cluster;

import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Kafka did not answer in time. A write that ends this way may or may not have been stored. */
public final class KafkaUnavailableException extends KafkaException {
    private static final long serialVersionUID = 1L;

    public KafkaUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
