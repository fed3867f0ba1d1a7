package dev.freshet.benchmarks;

import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.concurrent.Threads;
import dev.freshet.schemas.SourceKey;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/** A {@code freshet up} in a temporary folder, started through the launcher as a user would. */
final class Instance implements AutoCloseable {
    private static final Pattern RESIDENT = Pattern.compile("VmHWM:\\s+(\\d+) kB");

    /** Kafka's sparse index files, and the second copies that it has for a minute around a compaction. */
    private static final Pattern PASSING = Pattern.compile("(index|\\.deleted|\\.cleaned|\\.swap)$");

    private final String token = UUID.randomUUID().toString();
    private final int port = freePort();
    private final Thread onExit = new Thread(this::discard);
    private final Path folder;
    private volatile Optional<Process> process = Optional.empty();

    private final String javaOptions;

    Instance(Map<String, ?> configuration) {
        this(configuration, "");
    }

    Instance(Map<String, ?> configuration, String javaOptions) {
        this.javaOptions = javaOptions;
        try {
            folder = Files.createTempDirectory("freshet-bench");
            Files.writeString(
                    folder.resolve("freshet.yaml"), JsonMapper.shared().writeValueAsString(configuration));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Api admin() {
        return new Api(URI.create("http://127.0.0.1:" + port), token, SourceKey.DEFAULT_WORKSPACE);
    }

    /** Gives the time until it was ready. */
    Duration start() {
        Api api = admin();
        return Timing.of(this::launch, Duration.ofMillis(50), () -> {
            if (!running().isAlive()) {
                throw new CommandFailure("The instance under test stopped: "
                        + read(folder.resolve("output")).orElse(""));
            }
            return api.isReady();
        });
    }

    private void launch() {
        String launcher = Optional.ofNullable(System.getProperty("freshet.home"))
                .map(home -> Path.of(home, "bin", "freshet").toString())
                .orElseThrow(() -> new CommandFailure("'bench' must be run through bin/freshet or ./freshet"));
        ProcessBuilder up = new ProcessBuilder(launcher, "up", "--port", String.valueOf(port))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile());
        up.environment().keySet().removeIf(name -> name.startsWith("FRESHET_") && !name.equals("FRESHET_JAVA_OPTS"));
        up.environment().merge("FRESHET_JAVA_OPTS", javaOptions, (given, own) -> given + " " + own);
        up.environment().putAll(Map.of("FRESHET_ADMIN_TOKEN", token, "XDG_STATE_HOME", folder.toString()));
        try {
            process = Optional.of(up.start());
        } catch (IOException e) {
            throw new CommandFailure("Cannot start " + launcher + ": " + e.getMessage());
        }
    }

    /** As {@code kill -9} would. */
    void kill() {
        List<ProcessHandle> all = family().toList();
        all.forEach(ProcessHandle::destroyForcibly);
        all.forEach(member -> member.onExit().join());
    }

    /** The sum of its processes' peaks, where the system tells them. */
    Measure peakMemory(String name) {
        long kibibytes = family().flatMap(
                        member -> read(Path.of("/proc", String.valueOf(member.pid()), "status")).stream())
                .flatMap(status -> RESIDENT.matcher(status).results())
                .mapToLong(peak -> Long.parseLong(peak.group(1)))
                .sum();
        return Measure.of(
                name, "1.5 GB", kibibytes == 0 ? "not known on this system" : "%.2f GB", kibibytes * 1024 / 1e9);
    }

    /** The share of one core that it uses over some time. */
    double loadOver(Duration time) {
        Duration before = processorTime();
        Threads.pause(time);
        return Measure.seconds(processorTime().minus(before)) / Measure.seconds(time);
    }

    /** The processor time of its embedding threads, where the system tells it. */
    Duration timeInModel() {
        File[] threads = new File("/proc/" + running().pid() + "/task").listFiles();
        return Stream.ofNullable(threads)
                .flatMap(Stream::of)
                .map(File::toPath)
                .filter(thread -> read(thread.resolve("comm")).orElse("").startsWith("embedding-"))
                .flatMap(thread -> read(thread.resolve("schedstat")).stream())
                .map(times -> Duration.ofNanos(Long.parseLong(times.substring(0, times.indexOf(' ')))))
                .reduce(Duration.ZERO, Duration::plus);
    }

    /** The bytes on disk of each entry of the data folder, or of a folder in it, whose name starts so. */
    long bytesOf(String path) {
        Path data = folder.resolve("freshet-data");
        return filesIn(data.toFile())
                .filter(file -> data.relativize(file.toPath()).toString().startsWith(path)
                        && !PASSING.matcher(file.getName()).find())
                .mapToLong(File::length)
                .sum();
    }

    /** Unlike {@link Files#walk}, it bears files that a merge deletes meanwhile. */
    private static Stream<File> filesIn(File folder) {
        return Stream.ofNullable(folder.listFiles())
                .flatMap(Stream::of)
                .flatMap(entry -> entry.isDirectory() ? filesIn(entry) : Stream.of(entry));
    }

    private Duration processorTime() {
        return family().flatMap(member -> member.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
    }

    private Process running() {
        return process.orElseThrow();
    }

    private Stream<ProcessHandle> family() {
        return process.stream().flatMap(main -> Stream.concat(Stream.of(main.toHandle()), main.descendants()));
    }

    private static Optional<String> read(Path file) {
        try {
            return Optional.of(Files.readString(file));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private void discard() {
        kill();
        FileSystemUtils.deleteRecursively(folder.toFile());
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(onExit);
        discard();
    }
}
