package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.freshet.concurrent.Resources;
import dev.freshet.models.FakeEmbeddingServer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a small file system of its own. Mounting one needs root, so the test is skipped without it. */
class FullDiskTest {
    @TempDir
    Path folder;

    private final FakeEmbeddingServer embedding = new FakeEmbeddingServer(16);
    private final int port = FreshetProcess.freePort();
    private final Client admin = FreshetProcess.clientOn(port);
    private final Resources resources = new Resources();
    private Path disk;
    private FreshetProcess freshet;

    @BeforeEach
    void mountAndStart() throws Exception {
        resources.add(embedding);
        disk = Files.createDirectory(folder.resolve("disk"));
        assumeTrue(run("mount", "-t", "tmpfs", "-o", "size=200m", "tmpfs", disk.toString()), "Cannot mount a tmpfs");
        resources.add(() -> run("umount", "--lazy", disk.toString()));
        Files.writeString(
                folder.resolve("freshet.yaml"),
                Client.JSON.writeValueAsString(Map.of("embedding", TestFreshet.embedding(embedding, "m"))));
        freshet = resources.add(new FreshetProcess(
                folder,
                Map.of("FRESHET_ADMIN_TOKEN", FreshetProcess.ADMIN_TOKEN),
                "up",
                "--port",
                "" + port,
                "--data",
                disk.resolve("data").toString()));
        freshet.awaitReady(admin);
    }

    @AfterEach
    void stop() {
        resources.close();
    }

    @Test
    void shouldSaySoRefuseTextAndGoOnWhenThereIsRoomEvenIfTheBrokerCouldNotWrite() throws IOException {
        admin.push("before", "otter");
        admin.push("deleted", "otter");
        admin.awaitIdle();

        fillDisk();
        Client.Reply refusal = admin.post("/v1/documents", Client.document("refused", "otter"));
        assertThat(refusal.status()).isEqualTo(503);
        assertThat(refusal.body()).contains("disk is full");
        admin.delete("deleted");
        eventually().until(() -> admin.find("otter").equals(List.of("before")));
        eventually().until(() -> freshet.output().contains("disk is full"));

        // Whatever fills the disk now takes the reserve too, and the broker is given more than its last page holds.
        Path tmp = disk.resolve("data/tmp");
        eventually().until(() -> {
            fillDisk();
            try (Stream<Path> files = Files.list(tmp)) {
                return files.noneMatch(file -> file.getFileName().toString().startsWith("reserve"));
            }
        });
        fillDisk();
        List<String> members = Stream.generate(() -> UUID.randomUUID() + "@example.com")
                .limit(5000)
                .toList();
        assertThat(admin.send(
                                "PUT",
                                "/v1/groups",
                                Client.JSON.writeValueAsString(Map.of("name", "large", "members", members)))
                        .status())
                .isEqualTo(503);
        freshet.assertAlive();
        assertThat(admin.status().path("notices").toString()).contains("disk is full");

        Files.delete(disk.resolve("filler"));
        eventually()
                .failFast(freshet::assertAlive)
                .until(() -> admin.post("/v1/documents", Client.document("after", "otter"))
                                .status()
                        == 202);
        eventually()
                .ignoreExceptions()
                .untilAsserted(
                        () -> assertThat(admin.find("otter", "vector")).containsExactlyInAnyOrder("before", "after"));
        assertThat(admin.awaitIdle().path("notices")).isEmpty();
        admin.assertAuditIsClean();
    }

    private void fillDisk() {
        assertThatThrownBy(() -> {
                    try (OutputStream out = Files.newOutputStream(
                            disk.resolve("filler"), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                        while (true) {
                            out.write(new byte[1 << 20]);
                        }
                    }
                })
                .isInstanceOf(IOException.class);
    }

    private static boolean run(String... command) throws InterruptedException {
        try {
            return new ProcessBuilder(command).start().waitFor() == 0;
        } catch (IOException noSuchProgram) {
            return false;
        }
    }
}
