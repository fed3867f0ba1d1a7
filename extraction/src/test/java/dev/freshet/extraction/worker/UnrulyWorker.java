package dev.freshet.extraction.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A real worker whose parser does what a file's name says. It answers with its process id. */
final class UnrulyWorker {
    private UnrulyWorker() {}

    public static void main(String[] args) throws IOException {
        if (args.length == 0) {
            WorkerLoop.serve(UnrulyWorker::read);
        }
        // As a parent that is about to be killed.
        new WorkerPool(
                        UnrulyWorker.class,
                        List.of(),
                        new WorkerPool.Limit(2, 32, Duration.ofMinutes(2), Duration.ofMinutes(2)))
                .read("hang", args[0].getBytes(UTF_8));
    }

    private static Content read(String name, byte[] bytes, Runnable progress) throws UnreadableException {
        long pid = ProcessHandle.current().pid();
        switch (name) {
            case "hang" -> hang(Path.of(new String(bytes, UTF_8).strip()), pid);
            case "hog" ->
                System.out.println(
                        Stream.generate(() -> new long[1 << 16]).toList().size());
            case "crash" -> Runtime.getRuntime().halt(9);
            case "refuse" -> throw UnreadableException.damaged("Cut off");
            case "plod" ->
                IntStream.range(0, 25).forEach(page -> {
                    LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
                    progress.run();
                });
            default -> System.out.println("A library's chatter");
        }
        return new Content(String.valueOf(pid));
    }

    /** Leaves its process id in the folder first. */
    private static void hang(Path folder, long pid) {
        try {
            Files.createFile(folder.resolve(String.valueOf(pid)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        new Semaphore(0).acquireUninterruptibly();
    }
}
