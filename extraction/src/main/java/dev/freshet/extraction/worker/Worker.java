package dev.freshet.extraction.worker;

import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/** The parent's handle on one worker process. One thread at a time may read; any may kill. */
final class Worker {
    /** The JVM's own status under {@code ExitOnOutOfMemoryError}. */
    static final int OUT_OF_MEMORY = 3;

    private static final List<String> OPTIONS = List.of(
            "-XX:+UseSerialGC",
            "-Xms16m",
            "-XX:MaxMetaspaceSize=256m",
            "-XX:MaxDirectMemorySize=64m",
            "-XX:+ExitOnOutOfMemoryError",
            // No files: neither counters in the temporary folder nor a dump with a document in it.
            "-XX:-UsePerfData",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+SuppressFatalErrorMessage",
            // Standard output carries the answers.
            "-Xlog:disable",
            "-XX:+DisplayVMOutputToStderr",
            // The same text on every machine.
            "-Dfile.encoding=UTF-8",
            "-Duser.timezone=UTC",
            "-Duser.language=en",
            "-Duser.country=US",
            "-Djava.awt.headless=true",
            // Nobody reads its log, which would quote documents, and setting one up is slow.
            "-Dlog4j.provider=org.apache.logging.log4j.simple.internal.SimpleProvider",
            "-Dorg.apache.commons.logging.LogFactory=org.apache.commons.logging.impl.LogFactoryImpl",
            "-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog");
    /** The rest of the environment has secrets, and options that are meant for the parent's JVM. */
    private static final Pattern INHERITED =
            Pattern.compile("(?i)PATH|LANG|LC_\\w+|(DY)?LD_LIBRARY_PATH|TESSDATA_PREFIX|SystemRoot");

    private final WorkerPool.Limit limit;
    private final Process process;
    private final DataOutputStream requests;
    private final DataInputStream answers;
    private volatile long lastProgress;

    Worker(Class<?> main, List<String> arguments, WorkerPool.Limit limit) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Xmx" + limit.heapMegabytes() + "m");
        command.addAll(OPTIONS);
        command.add(main.getName());
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().removeIf(name -> !INHERITED.matcher(name).matches());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        this.limit = limit;
        process = builder.start();
        requests = new DataOutputStream(process.getOutputStream());
        answers = new DataInputStream(process.getInputStream());
    }

    /** Unless it answers, with content or a refusal, the process is ended. */
    Content read(String name, byte[] bytes) throws IOException, InterruptedException {
        // Pipes cannot be interrupted, so another thread waits on them.
        FutureTask<Content> exchange = new FutureTask<>(() -> {
            WorkerProtocol.writeRequest(requests, name, bytes);
            return WorkerProtocol.readAnswer(answers, () -> lastProgress = System.nanoTime());
        });
        lastProgress = System.nanoTime();
        Threads.daemon("extraction-pipe").newThread(exchange).start();
        try {
            return answerInTime(exchange);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof UnreadableException refusal ? refusal : death();
        } catch (InterruptedException e) {
            kill();
            throw e;
        }
    }

    private Content answerInTime(Future<Content> answer)
            throws UnreadableException, ExecutionException, InterruptedException {
        while (true) {
            long since = lastProgress;
            try {
                return answer.get(
                        limit.timeout().minusNanos(System.nanoTime() - since).toMillis(), TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (lastProgress == since) {
                    kill();
                    throw UnreadableException.damaged("Reading the file took more than %d s; see 'extraction.timeout'"
                            .formatted(limit.timeout().toSeconds()));
                }
            }
        }
    }

    private IOException death() throws InterruptedException {
        try {
            if (!process.waitFor(2, TimeUnit.SECONDS)) {
                return new IOException("The process that reads files gave a broken answer");
            }
            return process.exitValue() == OUT_OF_MEMORY
                    ? UnreadableException.unusable(
                            "Reading the file needs more than %d MB; see 'extraction.worker-heap-mb'"
                                    .formatted(limit.heapMegabytes()))
                    : new IOException("The process that reads files ended with status " + process.exitValue());
        } finally {
            kill();
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Returns once it is gone, and its memory with it. */
    void kill() {
        List<ProcessHandle> helpers = process.descendants().toList();
        // Through the handle, because the Process would first wait for a pipe that may be full.
        process.toHandle().destroyForcibly();
        helpers.forEach(ProcessHandle::destroyForcibly);
        process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
    }
}
