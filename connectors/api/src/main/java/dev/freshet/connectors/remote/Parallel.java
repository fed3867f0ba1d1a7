package dev.freshet.connectors.remote;

import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.http.Traffic;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Makes many independent calls, a few at a time. */
public final class Parallel {
    /** Enough to ask about 500 things in seconds, and far below what any vendor allows. */
    public static final int CALLS = 8;

    private Parallel() {}

    /** The first failure ends the rest, and is thrown. */
    public static <T> void forEach(Collection<T> all, Sink<T> work) throws IOException {
        Traffic.Caller caller = Traffic.caller();
        ExecutorService threads = Executors.newFixedThreadPool(CALLS, Threads.daemon("source-call"));
        try {
            List<Future<?>> calls = new ArrayList<>();
            for (T one : all) {
                calls.add(threads.submit(() -> {
                    caller.adopt();
                    work.accept(one);
                    return true;
                }));
            }
            for (Future<?> call : calls) {
                call.get();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The source is stopping");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            Threads.stop(threads);
        }
    }
}
