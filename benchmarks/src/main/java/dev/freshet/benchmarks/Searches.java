package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;

/** Hybrid searches as one person, each for another text. Thread-safe. */
final class Searches {
    private final Api reader;
    private final List<String> queries;
    private final AtomicInteger next = new AtomicInteger();
    private final Queue<Duration> times = new ConcurrentLinkedQueue<>();

    Searches(Api reader, List<String> queries) {
        this.reader = reader;
        this.queries = queries;
    }

    void search() {
        String query = queries.get(next.getAndIncrement() % queries.size());
        times.add(Timing.of(() -> {
            JsonNode found = reader.post("search", Map.of("query", query));
            if (!found.path("warnings").isEmpty()) {
                throw new CommandFailure("A search fell short: " + found.path("warnings"));
            }
        }));
    }

    /** Searches as one busy person would, until some work is done. */
    void until(Future<?> work) {
        while (!work.isDone()) {
            search();
            Threads.pause(Duration.ofMillis(150));
        }
    }

    /** The times since the last call. */
    List<Duration> take() {
        List<Duration> taken = List.copyOf(times);
        times.clear();
        return taken;
    }
}
