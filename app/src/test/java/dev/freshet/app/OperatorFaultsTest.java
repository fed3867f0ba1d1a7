package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.progress.Stage;
import dev.freshet.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong around Freshet while it runs. */
class OperatorFaultsTest {
    private TestFreshet freshet;

    @BeforeEach
    void create(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
    }

    @AfterEach
    void stop() {
        freshet.close();
    }

    @ParameterizedTest(name = "noticed before the rebuild: {0}")
    @ValueSource(booleans = {true, false})
    void shouldEmbedAgainWhenTheProvidersVectorsChangeSize(boolean noticed) {
        Client before = freshet.start();
        before.push("a", "otter");
        before.awaitIdle();
        freshet.model.changeDimensions(32);
        Client admin = noticed ? before : freshet.start();
        if (noticed) {
            assertThat(vectorSearch(admin).status()).isEqualTo(503);
            eventually().until(() -> admin.status().path("notices").toString().contains("32 dimensions"));
        }

        assertThat(freshet.command("rebuild").exit()).isZero();

        assertThat(Client.idsIn(eventually().until(() -> vectorSearch(admin), reply -> reply.status() == 200)))
                .containsExactly("a");
        assertThat(admin.awaitIdle().path("notices")).isEmpty();
    }

    @Test
    void shouldKeepLocalStateOverARestartHoweverLongItRan() throws IOException {
        Duration retention = Duration.ofSeconds(20);
        freshet.settings.put("retention", Map.of("tombstones", retention.toSeconds() + "s"));
        Path state = freshet.data.resolve("state");
        Client admin = freshet.start();
        Instant started = Instant.now();
        admin.push("a", "otter");
        String group = Stage.chunker(freshet.cluster().topics(), 1).group();
        Path witness = Files.createFile(state.resolve(group).resolve("witness"));
        eventually().until(() -> Instant.now().isAfter(started.plus(retention)));

        assertThat(freshet.start().find("otter")).containsExactly("a");

        assertThat(witness).exists();
    }

    @Test
    void shouldStayReadyWhileReadsAreAnsweredFromAnIndexThatIsBehind() {
        Client admin = freshet.start();
        admin.push("a", "otter");
        admin.awaitIdle();

        // A transaction that stays open holds every later record back from the chunker.
        try (Producer<String, byte[]> producer =
                freshet.cluster().clients().transactionalProducer("slow-" + UUID.randomUUID())) {
            producer.initTransactions();
            producer.beginTransaction();
            Futures.get(producer.send(
                    new ProducerRecord<>(freshet.cluster().topics().documents(), 0, Topics.SWEEP_KEY, null)));

            assertThat(admin.isReady()).isTrue();
            assertThat(admin.find("otter")).containsExactly("a");
        }
    }

    private static Client.Reply vectorSearch(Client client) {
        return client.post("/v1/search", Map.of("query", "otter", "mode", "vector"));
    }
}
