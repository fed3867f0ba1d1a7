package dev.freshet.extraction.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkerPoolTest {
    private static final Duration LONG = Duration.ofMinutes(1);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private WorkerPool pool = pool(LONG, LONG);

    @TempDir
    Path hung;

    private static WorkerPool pool(Duration timeout, Duration idleTime) {
        return new WorkerPool(UnrulyWorker.class, List.of(), new WorkerPool.Limit(2, 32, timeout, idleTime));
    }

    @AfterEach
    void stop() {
        threads.shutdownNow();
        pool.close();
    }

    private long readAndTellProcess(String name) throws IOException {
        return Long.parseLong(pool.read(name, new byte[1]).text());
    }

    private Content hang(int padding) throws IOException {
        return pool.read("hang", (hung + " ".repeat(padding)).getBytes(UTF_8));
    }

    private long hungProcess() {
        return Long.parseLong(await().atMost(LONG).until(() -> hung.toFile().list(), names -> names.length > 0)[0]);
    }

    /** An orphan that has ended may wait for ever to be reaped, but has no command any more. */
    private static boolean isRunning(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isPresent();
    }

    @Test
    void shouldReuseAWorkerAlsoAfterARefusalAndEndItOnClose() throws IOException {
        long worker = readAndTellProcess("a");

        assertThatThrownBy(() -> readAndTellProcess("refuse"))
                .isInstanceOf(UnreadableException.class)
                .hasMessage("Cut off");
        assertThat(readAndTellProcess("b"))
                .isEqualTo(worker)
                .isNotEqualTo(ProcessHandle.current().pid());
        assertThat(isRunning(worker)).isTrue();
        pool.close();
        assertThat(isRunning(worker)).isFalse();
    }

    @Test
    void shouldEndAnIdleWorker() throws IOException {
        pool = pool(LONG, Duration.ofMillis(100));
        long worker = readAndTellProcess("a");

        await().until(() -> !isRunning(worker));
        assertThat(readAndTellProcess("b")).isNotEqualTo(worker);
    }

    @Test
    void shouldGoOnAfterAParserExhaustsMemoryOrCrashes() throws IOException {
        assertThatThrownBy(() -> readAndTellProcess("hog"))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining("more than 32 MB");
        assertThatThrownBy(() -> readAndTellProcess("crash"))
                .isExactlyInstanceOf(IOException.class)
                .hasMessageContaining("status 9");
        assertThat(readAndTellProcess("a")).isPositive();
    }

    @Test
    void shouldEndAParserThatHangsButNotOneThatMakesProgress() throws Exception {
        pool = pool(Duration.ofSeconds(4), LONG);
        Future<Long> plodding = threads.submit(() -> readAndTellProcess("plod"));

        assertThatThrownBy(() -> hang(0))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining("more than 4 s");
        assertThat(isRunning(hungProcess())).isFalse();
        assertThat(plodding.get()).isPositive();
    }

    @Test
    void shouldReadASmallFileWhileLargeOnesAreStuck() throws IOException {
        List<Future<Content>> large = Stream.generate(() -> threads.submit(() -> hang(2 << 20)))
                .limit(3)
                .toList();
        long stuck = hungProcess();

        assertThat(readAndTellProcess("small")).isNotEqualTo(stuck);
        assertThat(large).noneMatch(Future::isDone);
    }

    @Test
    void shouldEndTheWorkWhenInterrupted() throws Exception {
        Future<Boolean> stillInterrupted = threads.submit(() -> {
            assertThatThrownBy(() -> hang(0)).isInstanceOf(InterruptedIOException.class);
            return Thread.interrupted();
        });
        long worker = hungProcess();
        threads.shutdownNow();

        assertThat(stillInterrupted.get()).isTrue();
        assertThat(isRunning(worker)).isFalse();
    }

    @Test
    void shouldEndAStuckWorkerWhenItsParentIsKilled() throws IOException {
        Process parent = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:-UsePerfData",
                        "-cp",
                        System.getProperty("java.class.path"),
                        UnrulyWorker.class.getName(),
                        hung.toString())
                .start();
        try {
            long worker = hungProcess();
            assertThat(isRunning(worker)).isTrue();
            parent.destroyForcibly();

            await().until(() -> !isRunning(worker));
        } finally {
            parent.destroyForcibly();
        }
    }
}
