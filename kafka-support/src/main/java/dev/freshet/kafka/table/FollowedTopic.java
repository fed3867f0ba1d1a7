package dev.freshet.kafka.table;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.KafkaUnavailableException;
import dev.freshet.kafka.cluster.LogRecord;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/** A topic of one partition that a {@link TopicFollower} reads from its start and then follows. */
public abstract class FollowedTopic {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    final Cluster cluster;
    final TopicPartition partition;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private long position;

    protected FollowedTopic(Cluster cluster, String topic) {
        this.cluster = cluster;
        this.partition = new TopicPartition(topic, 0);
    }

    /** Called on the following thread, in order of offset. */
    protected abstract void apply(LogRecord entry);

    final void accept(List<ConsumerRecord<String, byte[]>> records, long newPosition) {
        records.forEach(record -> apply(LogRecord.of(record)));
        synchronized (this) {
            position = newPosition;
            notifyAll();
        }
        if (!records.isEmpty()) {
            listeners.forEach(Runnable::run);
        }
    }

    /** The listener runs on the thread that follows all tables, so it must not block. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    /** Rises with every change, so it can date what is derived from the contents. */
    public synchronized long version() {
        return position;
    }

    /** Whether all that was written before this call has been read, waiting a moment for that at most. */
    public boolean catchUp() {
        return reach(cluster.endOffset(partition), Duration.ofMillis(250));
    }

    /** Returns once all that was written before this call has been read. */
    public void awaitCurrent() {
        awaitPosition(cluster.endOffset(partition));
    }

    final void awaitPosition(long target) {
        // A large table may take long, but must keep moving.
        for (long before = version(); !reach(target, PATIENCE); before = version()) {
            if (version() == before) {
                throw new KafkaUnavailableException("Cannot read " + partition.topic() + " to its end", null);
            }
        }
    }

    private synchronized boolean reach(long target, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (position < target && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return position >= target;
    }
}
