package dev.freshet.app.eval;

import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A generation with other chunks, filled beside the serving one to be measured, and dropped on closing. */
public final class Trial implements AutoCloseable {
    private final Api api;
    private final int generation;

    public Trial(Api api, Map<String, ?> chunker) {
        this.api = api;
        this.generation = api.post("rebuild", Map.of("action", "trial", "chunker", chunker))
                .path("building")
                .asInt();
    }

    /** Gives its id, once it has every vector. */
    public int awaitFilled() {
        while (true) {
            JsonNode catalog = api.get("rebuild");
            if (catalog.path("building").asInt(0) != generation) {
                throw new CommandFailure("The trial of generation " + generation + " was cancelled");
            }
            if (catalog.hasNonNull("hold")) {
                return generation;
            }
            Threads.pause(Duration.ofMillis(250));
        }
    }

    @Override
    public void close() {
        if (api.get("rebuild").path("building").asInt(0) == generation) {
            api.post("rebuild", Map.of("action", "cancel"));
        }
    }
}
