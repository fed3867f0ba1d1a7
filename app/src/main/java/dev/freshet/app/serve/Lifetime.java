package dev.freshet.app.serve;

import dev.freshet.app.data.DataFolder;
import dev.freshet.app.node.Launch;
import dev.freshet.app.node.Node;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Runs a node until the process is told to end, and then stops it in order. */
final class Lifetime {
    private Lifetime() {}

    /** Never returns, unless the node cannot start. */
    static void run(Launch launch, DataFolder data, Consumer<Node> started, Runnable stopping)
            throws InterruptedException {
        // Native libraries unpack themselves here. After a kill, the next start clears them away.
        System.setProperty("java.io.tmpdir", data.folder("tmp").toString());
        CompletableFuture<Optional<Node>> node = new CompletableFuture<>();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> node.join().ifPresent(running -> {
                            stopping.run();
                            running.close();
                        }),
                        "shutdown"));
        try {
            node.complete(Optional.of(new Node(launch, data)));
        } finally {
            node.complete(Optional.empty());
        }
        node.join().ifPresent(started);
        Thread.currentThread().join();
    }
}
