package dev.freshet.app;

import static dev.freshet.app.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command as a newcomer runs it: its own broker, the built-in model, no configuration. */
class UpTest {
    @TempDir
    Path folder;

    @Test
    void shouldIndexAFolderAnswerFromItAndStopCleanly() throws IOException {
        Files.writeString(
                folder.resolve("travel.md"),
                "# Travel\n\nMeals on a business trip are reimbursed up to 60 euros a day.\n");
        Files.writeString(folder.resolve("plants.txt"), "The ferns in the lobby are watered on Mondays.\n");
        int port = FreshetProcess.freePort();

        try (FreshetProcess up = new FreshetProcess(folder, Map.of(), "up", ".", "--port", "" + port)) {
            eventually().failFast(up::assertAlive).until(() -> up.output().contains("Up to date"));
            Path tokenFile = folder.resolve("freshet-data/admin-token");
            String token = Files.readString(tokenFile).strip();
            assertThat(Files.getPosixFilePermissions(tokenFile))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThat(new Client(URI.create("http://127.0.0.1:" + port), token)
                            .find("food allowance when away", "vector"))
                    .startsWith("travel.md");

            assertThat(run(0, "ask", "How much is reimbursed for meals?"))
                    .contains("60 euros a day.” [1]", "travel.md");
            assertThat(run(1, "up")).hasLineCount(1).contains("freshet-data is in use");
            assertThat(run(1, "up", "--data", "second", "--port", "" + port))
                    .hasLineCount(1)
                    .contains("port " + port);

            up.terminate();
            assertThat(up.output())
                    .contains("/#token=" + token)
                    .endsWith("Stopping.\n")
                    .doesNotContain("WARN", "INFO", "Exception");
            assertThat(run(1, "status")).contains("No Freshet is running");
        }
    }

    @Test
    void shouldStopAtABadSettingInOneLine() throws IOException {
        Files.writeString(folder.resolve("freshet.yaml"), "embeding: { provider: openai }");

        assertThat(run(1, "up")).isEqualTo("freshet: Unknown setting 'embeding'; did you mean 'embedding'?\n");
    }

    private String run(int exit, String... arguments) throws IOException {
        try (FreshetProcess command = new FreshetProcess(folder, Map.of(), arguments)) {
            assertThat(command.awaitExit()).as(command::output).isEqualTo(exit);
            return command.output();
        }
    }
}
