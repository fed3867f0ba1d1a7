package dev.freshet.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.app.Client;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's code, newly installed, as a release's plug-in and clients meet it. */
@ParameterizedClass
@MethodSource("dev.freshet.app.compatibility.Release#all")
class RunningInterfaceTest {
    private static Installation installation;
    private static ServedInterface served;

    @Parameter
    Release release;

    @BeforeParameterizedClassInvocation
    static void start(Release release, @TempDir Path folder) throws IOException {
        installation = new Installation(release, folder);
        served = ServedInterface.start(installation, Installation.CURRENT_CODE);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        installation.close();
    }

    @Test
    void shouldKeepEveryRoute() throws IOException {
        Offers.assertKept(release.file("routes.txt"), served.routes());
    }

    @Test
    void shouldKeepEveryMcpTool() throws IOException {
        Offers.assertKept(release.file("mcp-tools.txt"), served.mcpTools());
    }

    @Test
    void shouldKeepEveryMetric() throws IOException {
        Offers.assertKept(release.file("metrics.txt"), served.metrics());
    }

    @Test
    void shouldSyncThePlugin() throws GeneralSecurityException {
        Client admin = served.admin();
        Client ada = admin.as(StoredContent.ADA);
        Client dee = admin.as(StoredContent.DEE);
        String crewWord = StoredContent.CREW_NOTE.word();
        assertThat(ada.find(StoredContent.OPEN_NOTE.word())).containsExactly(StoredContent.OPEN_NOTE.id());
        assertThat(dee.find(crewWord)).containsExactly(StoredContent.CREW_NOTE.id());
        assertThat(ada.find(crewWord)).isEmpty();
        assertThat(admin.post("/v1/sources/notes/check", Map.of()).body()).contains("Signed in as robot", "Teams");

        installation.notes.put("new-note", StoredContent.ADA, "Ibexes climb dams.");
        String event = "{\"id\": \"new-note\"}";
        admin.send("POST", "/v1/webhooks/notes", event, "X-Signature", signatureOf("another"))
                .expect(401);
        admin.send("POST", "/v1/webhooks/notes", event, "X-Signature", signatureOf(event))
                .expect(202);
        Client.eventually().until(() -> ada.find("ibexes").contains("new-note"));
        assertThat(dee.find("ibexes")).isEmpty();

        installation.notes.crew(StoredContent.ADA);
        installation.notes.remove("new-note");
        admin.post("/v1/sources/notes/sync", Map.of("full", true)).expect(202);
        Client.eventually().untilAsserted(() -> {
            assertThat(admin.find("ibexes")).isEmpty();
            assertThat(dee.find(crewWord)).isEmpty();
            assertThat(ada.find(crewWord)).containsExactly(StoredContent.CREW_NOTE.id());
        });
    }

    private static String signatureOf(String body) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(NotesService.WEBHOOK_SECRET.getBytes(UTF_8), "HmacSHA256"));
        return "sha256=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
    }
}
