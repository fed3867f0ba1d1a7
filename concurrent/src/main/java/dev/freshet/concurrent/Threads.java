package dev.freshet.concurrent;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;

/** Thread chores. An interrupt surfaces as Kafka's unchecked {@link InterruptException}, as in its clients. */
public final class Threads {
    private Threads() {}

    public static ThreadFactory daemon(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** For work that can fill every core, and must leave them to a live change. The launcher makes Linux honour it. */
    @SuppressWarnings("ThreadPriorityCheck") // Only latency depends on it.
    public static ThreadFactory lowPriority(String name) {
        return work -> {
            Thread thread = daemon(name).newThread(work);
            thread.setPriority(Thread.MIN_PRIORITY);
            return thread;
        };
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Interrupts an executor's work, and waits a while for it to end. */
    public static void stop(ExecutorService executor) {
        executor.shutdownNow();
        try {
            executor.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static void join(Thread thread, Duration timeout) {
        try {
            thread.join(timeout.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
