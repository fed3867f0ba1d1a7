package dev.freshet.kafka.cluster;

import org.apache.kafka.common.KafkaException;

/** A write was refused before any of it was made, because this process's disk has no room. The message says which. */
public final class DiskFullException extends KafkaException {
    private static final long serialVersionUID = 1L;

    public DiskFullException(String message) {
        super(message);
    }
}
