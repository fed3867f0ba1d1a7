package dev.freshet.connectors.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** A repository that the real git program writes and serves. */
public record TestRepository(Path folder) {
    public static TestRepository create(Path folder) throws IOException {
        TestRepository repository = new TestRepository(Files.createDirectories(folder));
        repository.git("init", "--initial-branch=main");
        return repository;
    }

    /** Commits files, given as paths and texts in turn, and gives the commit's id. */
    public String commit(String message, String... files) throws IOException {
        for (int i = 0; i < files.length; i += 2) {
            Files.createDirectories(folder.resolve(files[i]).getParent());
            Files.writeString(folder.resolve(files[i]), files[i + 1]);
        }
        git("add", "--all", "--force");
        git("commit", "--allow-empty", "--message", message);
        return git("rev-parse", "HEAD");
    }

    String git(String... arguments) throws IOException {
        return new String(run(new byte[0], "", arguments), UTF_8).strip();
    }

    /** Git's smart HTTP protocol, version 2. */
    public void serve(HttpExchange exchange) throws IOException {
        String protocol = Objects.toString(exchange.getRequestHeaders().getFirst("Git-Protocol"), "");
        boolean listing = exchange.getRequestMethod().equals("GET");
        InputStream body = exchange.getRequestHeaders().containsKey("Content-Encoding")
                ? new GZIPInputStream(exchange.getRequestBody())
                : exchange.getRequestBody();
        byte[] answer = listing
                ? run(new byte[0], protocol, "upload-pack", "--stateless-rpc", "--advertise-refs", ".")
                : run(body.readAllBytes(), protocol, "upload-pack", "--stateless-rpc", ".");
        String type = "application/x-git-upload-pack-" + (listing ? "advertisement" : "result");
        LoopbackServer.reply(exchange, 200, answer, "Content-Type", type);
    }

    private byte[] run(byte[] input, String protocol, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "git", "-c", "user.name=Test Author", "-c", "user.email=author@example.com", "-c", "gc.auto=0"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
        builder.environment()
                .putAll(Map.of("GIT_CONFIG_GLOBAL", "", "GIT_CONFIG_NOSYSTEM", "1", "GIT_PROTOCOL", protocol));
        Process process = builder.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input);
        }
        byte[] output = process.getInputStream().readAllBytes();
        assertThat(process.onExit().join().exitValue()).as("%s", command).isZero();
        return output;
    }
}
