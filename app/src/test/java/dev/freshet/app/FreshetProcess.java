package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The {@code freshet} command as a process of its own, which can be killed. */
public final class FreshetProcess implements AutoCloseable {
    static final String ADMIN_TOKEN = "admin-token-of-the-tests";

    private final Process process;
    private final Path output;

    FreshetProcess(Path folder, Map<String, String> environment, String... arguments) throws IOException {
        this(System.getProperty("java.class.path"), folder, environment, arguments);
    }

    public FreshetProcess(String classPath, Path folder, Map<String, String> environment, String... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:ReservedCodeCacheSize=200m",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                Freshet.class.getName()));
        command.addAll(List.of(arguments));
        output = Files.createTempFile(folder, arguments[0], ".out");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("FRESHET_"));
        builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Client clientOn(int port) {
        return new Client(URI.create("http://127.0.0.1:" + port), ADMIN_TOKEN);
    }

    public void awaitReady(Client client) {
        Client.eventually().failFast(this::assertAlive).until(client::isReady);
    }

    void assertAlive() {
        assertThat(process.isAlive()).as(this::output).isTrue();
    }

    String output() {
        try {
            return Files.readString(output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int awaitExit() {
        return process.onExit().orTimeout(2, TimeUnit.MINUTES).join().exitValue();
    }

    /** As Ctrl-C or a container's stop would. */
    public void terminate() {
        process.destroy();
        awaitExit();
    }

    /** As {@code kill -9} would. */
    @Override
    public void close() {
        process.destroyForcibly();
        awaitExit();
    }
}
