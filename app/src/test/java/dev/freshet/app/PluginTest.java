package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.connectors.LoopbackServer;
import dev.freshet.connectors.plugin.PluginJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
    private static final Path PAGE = Path.of("../docs/sources/writing-a-source.md");

    @TempDir
    Path folder;

    @Test
    void shouldFindTheDocumentsOfTheExampleInTheDocsOnceItsJarIsDroppedIn() throws IOException {
        String page = Files.readString(PAGE);
        String code = firstBlock("java", page);
        assertThat(code.lines().count()).isLessThan(100);
        PluginJar.compile(firstBlock("text", page).strip(), code, folder).writeTo(folder.resolve("plugins/faq.jar"));
        Map<String, String> answers =
                new ConcurrentHashMap<>(Map.of("1", "Park behind the greenhouse.", "2", "Lunch is at noon."));

        try (LoopbackServer faq = new LoopbackServer();
                TestFreshet freshet = new TestFreshet(folder)) {
            faq.answer(exchange -> serve(answers, exchange));
            freshet.settings.put("plugins", folder.resolve("plugins").toString());
            freshet.settings.put(
                    "sources",
                    Map.of(
                            "help",
                            Map.of(
                                    "type",
                                    "faq",
                                    "url",
                                    faq.url("").toString(),
                                    "token",
                                    "sesame",
                                    "readers",
                                    List.of("group:staff"))));
            Client admin = freshet.start();
            admin.awaitIdle();

            assertThat(admin.as("ada@example.com", "staff").find("greenhouse")).containsExactly("1");
            assertThat(admin.as("bob@example.com").find("greenhouse")).isEmpty();
            assertThat(freshet.command("sources", "check").output()).contains("2 questions");

            answers.remove("1");
            assertThat(freshet.command("sync", "help", "--full").exit()).isZero();

            Client.eventually().until(() -> admin.find("greenhouse").isEmpty());
            assertThat(admin.find("lunch")).containsExactly("2");
        }
    }

    private static String firstBlock(String language, String page) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static void serve(Map<String, String> answers, HttpExchange exchange) throws IOException {
        String id = exchange.getRequestURI().getPath().replaceFirst("^/questions/?", "");
        Function<String, Object> question =
                key -> Map.of("id", key, "revision", 1, "question", "Question " + key, "answer", answers.get(key));
        if (!"Bearer sesame".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            LoopbackServer.reply(exchange, 401, new byte[0]);
        } else if (id.isEmpty() || answers.containsKey(id)) {
            Object body = id.isEmpty()
                    ? Map.of(
                            "questions", answers.keySet().stream().map(question).toList())
                    : question.apply(id);
            LoopbackServer.reply(exchange, 200, Client.JSON.writeValueAsBytes(body));
        } else {
            LoopbackServer.reply(exchange, 404, new byte[0]);
        }
    }
}
