package dev.freshet.concurrent;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A named thread that repeats one step until it is closed. A step that throws is logged once for each cause and tried
 * again after a growing pause. Closing interrupts the step.
 */
public final class Loop implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Loop.class);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(20);

    /** Does some work, and says how long to rest before the next. */
    public interface Step {
        Duration run() throws InterruptedException;
    }

    private final Thread thread;
    private final Step step;
    private final Semaphore wakeups = new Semaphore(0);
    private volatile boolean closed;

    public Loop(String name, Step step) {
        this.step = step;
        this.thread = Threads.daemon(name).newThread(this::repeat);
    }

    public Loop start() {
        thread.start();
        return this;
    }

    /** For work that can fill every core, and must leave them to a live change. The launcher makes Linux honour it. */
    @SuppressWarnings("ThreadPriorityCheck") // Only latency depends on it.
    public Loop atLowPriority() {
        thread.setPriority(Thread.MIN_PRIORITY);
        return this;
    }

    /** Ends the current or the next rest. */
    public void wake() {
        wakeups.release();
    }

    private void repeat() {
        Backoff backoff = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(3));
        String lastProblem = "";
        try {
            while (!closed) {
                Duration rest;
                try {
                    rest = step.run();
                    backoff.reset();
                    lastProblem = "";
                } catch (RuntimeException | LinkageError | StackOverflowError e) {
                    if (!closed && !e.toString().equals(lastProblem)) {
                        log.warn("{} failed, and will try again", thread.getName(), e);
                    }
                    lastProblem = e.toString();
                    rest = backoff.next();
                }
                if (!closed && wakeups.tryAcquire(rest.toMillis(), TimeUnit.MILLISECONDS)) {
                    wakeups.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Stops after the current step, for work that an interrupt would damage, such as writing Lucene's files. */
    public void finish() {
        closed = true;
        wake();
        Threads.join(thread, STOP_TIMEOUT);
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        finish();
    }
}
