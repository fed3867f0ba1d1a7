package dev.freshet.milvus;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Milvus Lite server on loopback, with data of its own. It ends with the JVM, however that ends. */
public final class MilvusLite implements AutoCloseable {
    /** One worker, because parallel writes to a collection are unsafe in Lite. It serves until its input closes. */
    private static final String SERVER = """
            import sys
            from milvus_lite.adapter.grpc.server import start_server_in_thread
            server, db, port = start_server_in_thread(sys.argv[1], "127.0.0.1", int(sys.argv[2]), max_workers=1)
            print(f"listening on {port}.", flush=True)
            sys.stdin.read()
            server.stop(grace=2).wait()
            db.close()
            """;

    private static final Pattern LISTENING = Pattern.compile("listening on (\\d+)\\.");
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path python;
    private final Path folder;
    private Process process;
    private int port;

    private MilvusLite(Path python, Path folder) {
        this.python = python;
        this.folder = folder;
    }

    /** Installs Milvus Lite if need be. If it cannot, the calling test is skipped or, with {@code CI=true}, fails. */
    public static void assumeAvailable() {
        MilvusLiteInstall.python();
    }

    /** Starts an empty server on a free port, after {@link #assumeAvailable}. */
    public static MilvusLite start() {
        assumeAvailable();
        try {
            return startIn(Files.createTempDirectory("milvus-lite"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts a server on whatever an earlier one left in the folder. */
    public static MilvusLite startIn(Path folder) {
        MilvusLite server = new MilvusLite(MilvusLiteInstall.python(), folder);
        server.restart();
        return server;
    }

    public synchronized String uri() {
        return "http://127.0.0.1:" + port;
    }

    /** Shuts the server down cleanly, if it runs. */
    public synchronized void stop() {
        if (process == null) {
            return;
        }
        try {
            process.getOutputStream().close();
            await().atMost(PATIENCE).until(() -> !process.isAlive());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            kill();
        }
    }

    /** Ends the server with SIGKILL, if it runs. */
    public synchronized void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
            process = null;
        }
    }

    /** Stops the server if it runs, and starts it on the same port and data. */
    public synchronized void restart() {
        stop();
        Path log = folder.resolve("server.log");
        try {
            Process started = new ProcessBuilder(
                            python.toString(),
                            "-c",
                            SERVER,
                            folder.resolve("data").toString(),
                            Integer.toString(port))
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            process = started;
            await().atMost(PATIENCE)
                    .until(() -> !started.isAlive()
                            || LISTENING.matcher(Files.readString(log)).find());
            Matcher listening = LISTENING.matcher(Files.readString(log));
            if (!listening.find()) {
                throw new IllegalStateException("Milvus Lite did not start:\n" + Files.readString(log));
            }
            port = Integer.parseInt(listening.group(1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ends the server and deletes its data. */
    @Override
    public synchronized void close() {
        kill();
        if (!Files.exists(folder)) {
            return;
        }
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
