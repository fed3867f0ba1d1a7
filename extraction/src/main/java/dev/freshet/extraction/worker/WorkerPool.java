package dev.freshet.extraction.worker;

import dev.freshet.connectors.Content;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Worker processes, started when a file needs one and ended when idle. Thread-safe. */
public final class WorkerPool implements AutoCloseable {
    /** Larger files never have every worker, so a small one does not wait for them. */
    private static final int SMALL_BYTES = 1 << 20;

    public record Limit(int workers, int heapMegabytes, Duration timeout, Duration idleTime) {}

    /** One stay in the idle list, so that an earlier stay's timer does not end a later one. */
    private record Rest(Worker worker, long number) {}

    private final Class<?> main;
    private final List<String> arguments;
    private final Limit limit;
    private final Semaphore turns;
    private final Semaphore largeTurns;
    private final Set<Worker> all = new HashSet<>();
    private final Deque<Rest> idle = new ArrayDeque<>();
    private long rests;
    private boolean closed;

    /** @param main a class whose main method calls {@link WorkerLoop#serve} */
    public WorkerPool(Class<?> main, List<String> arguments, Limit limit) {
        this.main = main;
        this.arguments = List.copyOf(arguments);
        this.limit = limit;
        this.turns = new Semaphore(limit.workers(), true);
        this.largeTurns = new Semaphore(Math.max(1, limit.workers() - 1), true);
    }

    /**
     * @throws UnreadableException if the parser refuses the file, or goes beyond a limit
     * @throws IOException if the process failed for a reason that may pass
     */
    public Content read(String name, byte[] bytes) throws IOException {
        try {
            if (bytes.length <= SMALL_BYTES) {
                return readInTurn(name, bytes);
            }
            largeTurns.acquire();
            try {
                return readInTurn(name, bytes);
            } finally {
                largeTurns.release();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Reading the file was interrupted");
        }
    }

    private Content readInTurn(String name, byte[] bytes) throws IOException, InterruptedException {
        turns.acquire();
        try {
            Worker worker = take();
            try {
                return worker.read(name, bytes);
            } finally {
                giveBack(worker);
            }
        } finally {
            turns.release();
        }
    }

    private synchronized Worker take() throws IOException {
        if (closed) {
            throw new IOException("Extraction has been shut down");
        }
        all.removeIf(worker -> !worker.isAlive());
        idle.removeIf(rest -> !all.contains(rest.worker()));
        if (!idle.isEmpty()) {
            return idle.pop().worker();
        }
        Worker worker = new Worker(main, arguments, limit);
        all.add(worker);
        return worker;
    }

    private synchronized void giveBack(Worker worker) {
        Rest rest = new Rest(worker, rests++);
        idle.push(rest);
        CompletableFuture.delayedExecutor(limit.idleTime().toMillis(), TimeUnit.MILLISECONDS)
                .execute(() -> {
                    if (retire(rest)) {
                        worker.kill();
                    }
                });
    }

    private synchronized boolean retire(Rest rest) {
        return idle.remove(rest);
    }

    /** Ends every worker, also one that is reading. */
    @Override
    public synchronized void close() {
        closed = true;
        all.forEach(Worker::kill);
    }
}
