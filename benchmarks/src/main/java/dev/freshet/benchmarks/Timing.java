package dev.freshet.benchmarks;

import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times work, and runs it side by side. */
final class Timing {
    private Timing() {}

    static Duration of(Runnable work) {
        long began = System.nanoTime();
        work.run();
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** From before the action until the end of the first look that sees its effect. */
    static Duration of(Runnable action, Duration betweenLooks, BooleanSupplier done) {
        return of(() -> {
            action.run();
            while (!done.getAsBoolean()) {
                Threads.pause(betweenLooks);
            }
        });
    }

    static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
        return CompletableFuture.supplyAsync(
                work, task -> Threads.daemon("bench").newThread(task).start());
    }

    /** Has some threads repeat a step for as long as a condition holds, and waits for them. */
    static void repeat(int threads, BooleanSupplier going, Runnable step) {
        IntStream.range(0, threads)
                .mapToObj(thread -> inBackground(() -> {
                    while (going.getAsBoolean()) {
                        step.run();
                    }
                    return true;
                }))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** True this many times, over all threads. */
    static BooleanSupplier times(int count) {
        AtomicInteger left = new AtomicInteger(count);
        return () -> left.getAndDecrement() > 0;
    }
}
