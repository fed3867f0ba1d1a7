package dev.freshet.models.hub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.models.LoopbackServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HubTest {
    private static final String COMMIT = "c".repeat(40);
    private static final String WEIGHTS = "w".repeat(2_000_000);

    /** What {@code git hash-object} gives for "{}". */
    private static final String CONFIG_HASH = "9e26dfeeb6e641a33dae4961196235bdb965b21b";

    @TempDir
    Path folder;

    private final LoopbackServer hub = new LoopbackServer();
    private final LoopbackServer store = new LoopbackServer();
    private final Map<String, String> environment = new HashMap<>();
    private final ByteArrayOutputStream progress = new ByteArrayOutputStream();

    @BeforeEach
    void serve() throws IOException {
        environment.put("HF_ENDPOINT", hub.url() + "/");
        environment.put("FRESHET_MODEL_CACHE", folder.resolve("cache").toString());
        String sha256 = Checksums.sha256(Files.writeString(folder.resolve("weights"), WEIGHTS));
        hub.serve((request, exchange) -> {
            exchange.getResponseHeaders().set("X-Repo-Commit", COMMIT);
            if (request.uri().getPath().endsWith("/config.json")) {
                exchange.getResponseHeaders().set("ETag", "W/\"" + CONFIG_HASH + "\"");
                LoopbackServer.send(exchange, 200, "{}");
            } else if (request.uri().getPath().endsWith("/model.safetensors")) {
                exchange.getResponseHeaders().set("X-Linked-Etag", '"' + sha256 + '"');
                exchange.getResponseHeaders().set("Location", store.url() + "/blob");
                LoopbackServer.send(exchange, 302, "moved");
            } else {
                LoopbackServer.send(exchange, 404, "{}");
            }
        });
        store.answer(200, WEIGHTS);
    }

    @AfterEach
    void stop() {
        hub.close();
        store.close();
    }

    @Test
    void shouldFetchEveryFileOnceFromOneCommitAndKeepTheTokenFromTheStore() throws IOException {
        environment.put("HF_TOKEN", "s3cret");
        for (int start = 0; start < 2; start++) {
            assertThat(model().find("1_Pooling/config.json").orElseThrow()).hasContent("{}");
            assertThat(model().find("model.safetensors").orElseThrow()).hasSize(WEIGHTS.length());
            assertThat(model().find("modules.json")).isEmpty();
        }

        assertThat(hub.requests())
                .extracting(request -> request.uri().getPath())
                .containsExactly(
                        "/acme/tiny/resolve/main/1_Pooling/config.json",
                        "/acme/tiny/resolve/" + COMMIT + "/model.safetensors",
                        "/acme/tiny/resolve/" + COMMIT + "/modules.json");
        assertThat(hub.lastRequest().header("Authorization")).isEqualTo("Bearer s3cret");
        assertThat(store.lastRequest().header("Authorization")).isNull();
        assertThat(progress.toString(UTF_8)).contains("acme/tiny/model.safetensors", "100% of 2 MB");
    }

    @Test
    void shouldKeepNothingThatFailsItsChecksum() throws IOException {
        store.answer(200, WEIGHTS.replace('w', 'x'));

        assertThatThrownBy(() -> model().find("model.safetensors")).hasMessageContaining("checksum");
        try (Stream<Path> kept = Files.walk(folder.resolve("cache"))) {
            assertThat(kept.filter(Files::isRegularFile)).isEmpty();
        }
    }

    @Test
    void shouldResumeATransferThatBreaksOff() throws IOException {
        store.serve((request, exchange) -> {
            String range = request.header("Range");
            if (range == null) {
                exchange.sendResponseHeaders(200, WEIGHTS.length());
                exchange.getResponseBody().write(WEIGHTS.substring(0, 500_000).getBytes(UTF_8));
                exchange.getResponseBody().flush();
                throw new IOException("broken off");
            }
            LoopbackServer.send(exchange, 206, WEIGHTS.substring(Integer.parseInt(range.replaceAll("\\D", ""))));
        });

        assertThat(model().find("model.safetensors").orElseThrow()).hasSize(WEIGHTS.length());
        assertThat(store.requests()).hasSize(2);
    }

    @Test
    void shouldGoThroughTheProxyOfTheEnvironmentUnlessTheHostIsExempt() throws IOException {
        try (LoopbackServer proxy = new LoopbackServer()) {
            proxy.serve((request, exchange) -> {
                exchange.getResponseHeaders().set("Proxy-Authenticate", "Basic realm=\"proxy\"");
                LoopbackServer.send(exchange, request.header("Proxy-Authorization") == null ? 407 : 200, "proxied");
            });
            environment.put("HTTP_PROXY", proxy.url().replace("//", "//ada:pass@"));

            assertThat(model().find("vocab.txt").orElseThrow()).hasContent("proxied");

            environment.put("no_proxy", "example.com, 127.0.0.1");
            assertThat(model().find("config.json").orElseThrow()).hasContent("{}");
        }
    }

    @Test
    void shouldSayWhyItCannotFetch() {
        hub.answer(401, "{}");
        assertThatThrownBy(() -> model().find("config.json")).hasMessageContainingAll("acme/tiny", "401", "HF_TOKEN");

        environment.put("HF_HUB_OFFLINE", "1");
        assertThatThrownBy(() -> model().find("config.json")).hasMessageContaining("not in the cache");
        assertThat(hub.requests()).hasSize(1);
    }

    private ModelFiles model() {
        return new Hub(environment, new PrintStream(progress, true, UTF_8)).model("acme/tiny");
    }
}
