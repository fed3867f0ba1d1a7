package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.concurrent.Resources;
import dev.freshet.milvus.MilvusLite;
import dev.freshet.models.FakeEmbeddingServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The Compose stack's roles, with its commands and its configuration file, as local processes. */
class ManyProcessesTest {
    private static final Path COMPOSE = Path.of("../compose").toAbsolutePath();
    private static final int PAGES = 300;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Resources resources = new Resources();
    private final Map<String, String> environment = new HashMap<>();

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldPublishOnlyTheQueryPortAndOnlyOnLoopback() throws IOException {
        Map<String, String> ports = new HashMap<>();
        services()
                .properties()
                .forEach(service ->
                        service.getValue().path("ports").forEach(port -> ports.put(service.getKey(), port.asString())));

        assertThat(ports).containsOnlyKeys("query");
        assertThat(ports.get("query")).startsWith("127.0.0.1:");
        assertThat(services()).allMatch(service -> service.has("healthcheck"));
    }

    @Test
    void shouldFinishABackfillWhenOneOfTwoEmbeddersIsKilled() throws IOException {
        MilvusLite.assumeAvailable();
        Path documents = Files.createDirectory(folder.resolve("documents"));
        FakeEmbeddingServer model = resources.add(new FakeEmbeddingServer(16));
        pointAt(resources.add(MilvusLite.start()), model, documents);
        model.stall();

        int port = FreshetProcess.freePort();
        Client admin = FreshetProcess.clientOn(port);
        FreshetProcess query = start("query", port);
        for (String role : List.of("connectors", "connectors", "chunker", "sink", "embedder")) {
            start(role, 0);
        }
        int doomedPort = FreshetProcess.freePort();
        FreshetProcess doomed = start("embedder", doomedPort);
        doomed.awaitReady(FreshetProcess.clientOn(doomedPort));
        query.awaitReady(admin);
        for (int page = 0; page < PAGES; page++) {
            Files.writeString(documents.resolve(page + ".md"), "kestrel " + page);
        }

        // Each embedder has one call open, so both are in the middle of their work.
        eventually()
                .until(() -> admin.status().path("pendingEmbeddings").asInt() == PAGES
                        && model.requests().size() >= 2);
        doomed.close();
        model.release();

        assertThat(admin.awaitIdle().path("documents").asInt()).isEqualTo(PAGES);
        admin.assertAuditIsClean();
        assertThat(admin.find("kestrel 7", "vector")).hasSize(200);
        assertThat(admin.get("/v1/topics/documents/records?limit=1000").json().path("records"))
                .as("two connectors, one sync")
                .hasSize(PAGES);
    }

    /** Only addresses and the model differ from the stack's. */
    private void pointAt(MilvusLite milvus, FakeEmbeddingServer model, Path documents) {
        BiConsumer<String, Object> set = (key, value) ->
                environment.put("FRESHET_" + key.toUpperCase(Locale.ROOT).replaceAll("\\W", "_"), value.toString());
        TestKafka.newInstallation().forEach((key, value) -> set.accept("kafka." + key, value));
        environment.remove("FRESHET_KAFKA_PARTITIONS");
        TestFreshet.embedding(model, "m").forEach((key, value) -> set.accept("embedding." + key, value));
        set.accept("embedding.timeout", "10m");
        set.accept("index.uri", milvus.uri());
        set.accept("server.host", "127.0.0.1");
        set.accept("sources.documents.path", documents);
        set.accept("config", COMPOSE.resolve("freshet.yaml"));
        set.accept("admin-token", FreshetProcess.ADMIN_TOKEN);
    }

    private FreshetProcess start(String service, int port) throws IOException {
        environment.put("FRESHET_SERVER_PORT", "" + port);
        String[] command = services()
                .path(service)
                .path("command")
                .valueStream()
                .map(JsonNode::asString)
                .toArray(String[]::new);
        return resources.add(new FreshetProcess(folder, environment, command));
    }

    private static JsonNode services() throws IOException {
        Object stack = new Yaml().load(Files.readString(COMPOSE.resolve("compose.yaml")));
        return Client.JSON.valueToTree(stack).path("services");
    }
}
