package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.broker.EmbeddedBroker;
import dev.freshet.concurrent.Resources;
import dev.freshet.milvus.MilvusLite;
import dev.freshet.models.FakeEmbeddingServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random writes under random faults. {@code -Dfreshet.test.faults=N} sets the faults in each test, and
 * {@code -Dfreshet.test.seed=N} the order of faults and writes.
 */
class FaultTest {
    private static final int FAULTS = Integer.getInteger("freshet.test.faults", 0);
    private static final long SEED = Long.getLong("freshet.test.seed", 20);

    private enum Fault {
        KILL,
        BROKER,
        MILVUS,
        EMBEDDING
    }

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final Random random = new Random(SEED);
    private final WriteModel model = new WriteModel(new Random(SEED + 1));
    private final FakeEmbeddingServer embedding = new FakeEmbeddingServer(16);
    private final Map<String, Object> settings = new HashMap<>(
            Map.of("embedding", TestFreshet.embedding(embedding, "m"), "rate-limit", Map.of("per-minute", 100_000)));
    private final int port = FreshetProcess.freePort();
    private final Client admin = FreshetProcess.clientOn(port);
    private final EmbeddedBroker.Address address = EmbeddedBroker.Address.reserve();
    private final Map<String, Client> people = new HashMap<>();
    private FreshetProcess freshet;
    private EmbeddedBroker broker;
    private MilvusLite milvus;

    @AfterEach
    void stop() {
        try (Resources all = new Resources()) {
            Stream.of(embedding, milvus, broker, freshet)
                    .filter(Objects::nonNull)
                    .forEach(all::add);
        }
    }

    /** A kill takes the broker down as hard as the rest. */
    @Test
    void shouldLoseNothingOnOneMachine() throws IOException {
        endure(List.of(Fault.KILL, Fault.KILL, Fault.EMBEDDING, Fault.KILL));
    }

    @Test
    void shouldLoseNothingOnKafkaAndMilvus() throws IOException {
        MilvusLite.assumeAvailable();
        milvus = MilvusLite.start();
        startBroker();
        Map<String, String> kafka = new HashMap<>(address.clientProperties());
        kafka.put("partitions", "2");
        settings.put("kafka", kafka);
        settings.put("index", Map.of("type", "milvus", "uri", milvus.uri()));

        endure(List.of(Fault.values()));
    }

    private void endure(List<Fault> round) throws IOException {
        Files.writeString(folder.resolve("freshet.yaml"), Client.JSON.writeValueAsString(settings));
        startFreshet();
        freshet.awaitReady(admin);
        WriteModel.PEOPLE.forEach(person -> people.put(person, admin.as(person)));

        List<Fault> faults = new ArrayList<>();
        while (faults.size() < Math.max(FAULTS, 1)) {
            faults.addAll(round);
        }
        Collections.shuffle(faults, random);
        AtomicBoolean probing = new AtomicBoolean(true);
        CompletableFuture<Integer> probes =
                CompletableFuture.supplyAsync(() -> probe(probing), task -> new Thread(task).start());
        try {
            for (Fault fault : faults) {
                System.out.println("Fault: " + fault);
                inflictWhileWriting(fault);
                recover(fault);
                model.settle(admin);
            }
        } finally {
            probing.set(false);
        }
        assertThat(probes.join()).isPositive();
        model.deleteLong(admin);
        admin.awaitIdle();
        assertIndexEqualsModel();
        System.out.printf(
                "Seed %d: %d acknowledged writes, %d passages probed, faults %s%n",
                SEED,
                model.acknowledged(),
                probes.join(),
                faults.stream().collect(Collectors.groupingBy(Fault::name, Collectors.counting())));
    }

    /** Searches as each person all along, and gives the number of passages that were checked. */
    private int probe(AtomicBoolean probing) {
        AtomicInteger checked = new AtomicInteger();
        eventually().forever().pollInterval(Duration.ofMillis(250)).until(() -> {
            people.forEach((person, client) -> {
                Client.Reply reply = search(client, "keyword");
                if (reply.status() == 200) {
                    reply.json().path("results").forEach(passage -> model.assertWasEverAllowed(passage, person));
                    checked.addAndGet(reply.json().path("results").size());
                }
            });
            return !probing.get();
        });
        return checked.get();
    }

    private void inflictWhileWriting(Fault fault) {
        AtomicBoolean writing = new AtomicBoolean(true);
        int due = model.acknowledged() + 5 + random.nextInt(40);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            while (writing.get() && model.acknowledged() < due + 100 && model.writeOnce(admin)) {
                Thread.onSpinWait();
            }
        });
        eventually().pollInterval(Duration.ofMillis(2)).until(() -> model.acknowledged() >= due || writer.isDone());
        switch (fault) {
            case KILL -> freshet.close();
            case BROKER -> broker.close();
            case MILVUS -> milvus.stop();
            case EMBEDDING -> embedding.stop();
        }
        writing.set(false);
        if (fault == Fault.BROKER) {
            startBroker();
        }
        writer.join();
        if (fault == Fault.MILVUS || fault == Fault.EMBEDDING) {
            // Pushes are still acknowledged, and the index must catch up with them before it is searched.
            IntStream.range(0, 20)
                    .forEach(write -> assertThat(model.writeOnce(admin)).isTrue());
        }
    }

    private void recover(Fault fault) throws IOException {
        switch (fault) {
            case KILL -> startFreshet();
            case MILVUS -> {
                eventually().until(() -> search(admin, "keyword").status() == 503);
                milvus.restart();
            }
            // Reads went on meanwhile, from an index that may be behind.
            case BROKER, EMBEDDING ->
                eventually().failFast(freshet::assertAlive).until(this::hasCaughtUp);
        }
        // After a kill or a lost index, not even the very first search that is answered may be wrong.
        people.forEach((person, client) -> Stream.of("keyword", "hybrid").forEach(mode -> {
            Client.Reply reply = eventually()
                    .failFast(freshet::assertAlive)
                    .until(() -> search(client, mode), answer -> answer.status() == 200);
            model.assertAllowed(reply.json().path("results"), person);
        }));
        if (fault == Fault.EMBEDDING) {
            embedding.start();
        }
    }

    private boolean hasCaughtUp() {
        Client.Reply status = admin.get("/v1/status");
        return status.status() == 200
                && status.json()
                        .path("stages")
                        .valueStream()
                        .allMatch(stage -> stage.path("lag").asLong() == 0);
    }

    private void assertIndexEqualsModel() {
        for (String id : model.ids()) {
            Client.Reply stored = admin.get("/v1/documents?id=" + id);
            assertThat(
                            stored.status() == 404
                                    ? Optional.empty()
                                    : Optional.of(
                                            stored.expect(200).path("text").asString()))
                    .as(id)
                    .isEqualTo(model.textOf(id));
        }
        people.forEach((person, client) -> Stream.of("keyword", "vector").forEach(mode -> {
            Client.Reply reply = search(client, mode);
            model.assertAllowed(reply.expect(200).path("results"), person);
            assertThat(Client.idsIn(reply)).containsExactlyInAnyOrderElementsOf(model.readableBy(person));
        }));
        admin.assertAuditIsClean();
    }

    private static Client.Reply search(Client client, String mode) {
        return client.post("/v1/search", Map.of("query", WriteModel.COMMON_WORD, "mode", mode, "limit", 200));
    }

    private void startFreshet() throws IOException {
        freshet = new FreshetProcess(
                folder, Map.of("FRESHET_ADMIN_TOKEN", FreshetProcess.ADMIN_TOKEN), "up", "--port", "" + port);
    }

    private void startBroker() {
        broker = new EmbeddedBroker(folder.resolve("kafka"), address, Duration.ofSeconds(15));
    }
}
