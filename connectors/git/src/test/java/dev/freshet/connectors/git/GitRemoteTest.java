package dev.freshet.connectors.git;

import static dev.freshet.connectors.LoopbackServer.reply;
import static dev.freshet.connectors.sync.SyncRig.until;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.LoopbackServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

class GitRemoteTest extends GitTestBase {
    private static final String TOKEN = "token-of-the-test";
    private static final String BASIC = Base64.getEncoder().encodeToString(("x-access-token:" + TOKEN).getBytes(UTF_8));

    @BeforeEach
    void commit() throws IOException {
        origin.commit("One", "a.md", "one");
    }

    @Test
    void shouldSignInWithATokenAndKeepItNowhere() throws IOException {
        server.answer(exchange -> {
            if (("Basic " + BASIC).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                origin.serve(exchange);
            } else {
                reply(exchange, 401, new byte[0], "WWW-Authenticate", "Basic realm=\"git\"");
            }
        });
        settings.put("token", TOKEN);
        assertThat(start().texts()).containsKey("main:a.md");
        for (Path file : cachedFiles("")) {
            assertThat(Files.readString(file, ISO_8859_1)).doesNotContain(TOKEN, BASIC);
        }

        settings.put("token", "expired-" + TOKEN);
        assertThat(start().status().getLastError()).contains("wants a valid token");
        assertThat(rig.status().toString()).doesNotContain(TOKEN);
        assertThat(files()).containsOnlyKeys("main:a.md");
    }

    @Test
    void shouldNotRepeatATokenThatTheServerQuotes() {
        String line = "ERR bad token " + TOKEN;
        byte[] packet = "001e# service=git-upload-pack\n0000%04x%s"
                .formatted(line.length() + 4, line)
                .getBytes(UTF_8);
        server.answer(exchange ->
                reply(exchange, 200, packet, "Content-Type", "application/x-git-upload-pack-advertisement"));
        settings.put("token", TOKEN);

        assertThat(start().status().getLastError())
                .contains("bad token (secret)")
                .doesNotContain(TOKEN);
    }

    @Test
    void shouldFollowARedirectOnlyWithinTheConfiguredOrigin() {
        settings.put("token", TOKEN);
        try (LoopbackServer other = new LoopbackServer()) {
            redirectTo(other);
            assertThat(start().status().getLastError()).contains("redirects to " + other.url(""));
            assertThat(other.requests()).isEmpty();
        }
        redirectTo(server);
        assertThat(start().texts()).containsKey("main:a.md");
    }

    @Test
    void shouldDeleteNothingWhenTheRemoteIsDownOrSuddenlyEmpty() throws IOException {
        Map<String, String> texts = start().texts();

        server.answer(exchange -> reply(exchange, 503, new byte[0]));
        assertThat(rig.sync(true).status().getLastError()).contains("503", "Nothing was deleted");

        server.answer(TestRepository.create(temporary.resolve("empty"))::serve);
        assertThat(start().status().getLastError()).contains("no default branch", "Nothing was deleted");
        assertThat(rig.texts()).isEqualTo(texts);
    }

    @Test
    void shouldKeepItsCloneWhenADownloadFails() throws IOException {
        start();
        List<Path> packs = cachedFiles(".pack");
        origin.commit("Two", "a.md", "two");
        int listing = server.requests().size() + 2;
        server.answer(exchange -> {
            if (server.requests().size() <= listing) {
                origin.serve(exchange);
            } else {
                reply(exchange, 502, new byte[0]);
            }
        });

        assertThat(rig.sync(false).status().getLastError()).contains("502");
        assertThat(cachedFiles(".pack")).isNotEmpty().isEqualTo(packs);
    }

    @Test
    void shouldHangUpOnAServerThatDrips() {
        AtomicBoolean hungUp = new AtomicBoolean();
        server.answer(exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "application/x-git-upload-pack-advertisement");
            try {
                LoopbackServer.drip(exchange, "ff00# service");
            } finally {
                hungUp.set(true);
            }
        });
        settings.put("timeout", "1s");

        assertThat(start().status().getLastError()).contains("took over 1 s");
        until(hungUp::get);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lost", "locked", ".pack", ".idx", "config", "HEAD"})
    void shouldHealItsClone(String harm) throws IOException {
        start();
        if (harm.equals("lost")) {
            FileSystemUtils.deleteRecursively(temporary.resolve("data"));
        } else if (harm.equals("locked")) {
            for (Path file : cachedFiles("")) {
                if (file.getParent().endsWith("refs/mirror")) {
                    Files.createFile(Path.of(file + ".lock"));
                }
            }
        } else {
            rig.stop();
            assertThat(cachedFiles(harm)).isNotEmpty();
            for (Path file : cachedFiles(harm)) {
                Files.delete(file);
                Files.writeString(file, "[damaged");
            }
            start();
        }
        origin.commit("Two", "b.md", "two");
        rig.sync(false);

        until(() -> files().equals(Map.of("main:a.md", "one", "main:b.md", "two")));
        assertThat(rig.writes()).containsOnlyOnce("main:a.md");
    }

    private void redirectTo(LoopbackServer target) {
        server.answer(exchange -> {
            String path = exchange.getRequestURI().toString();
            if (path.startsWith("/ops/")) {
                String location = target.url(path.replace("/ops/", "/moved/")).toString();
                reply(exchange, 301, new byte[0], "Location", location);
            } else {
                origin.serve(exchange);
            }
        });
    }

    private List<Path> cachedFiles(String ending) throws IOException {
        try (Stream<Path> paths = Files.walk(temporary.resolve("data"))) {
            return paths.filter(
                            path -> Files.isRegularFile(path) && path.toString().endsWith(ending))
                    .toList();
        }
    }
}
