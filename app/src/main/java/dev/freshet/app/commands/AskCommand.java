package dev.freshet.app.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Terminal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code freshet ask}. */
@Command(name = "ask", description = "Answer a question, with citations. Without one, start a conversation.")
public final class AskCommand extends ClientCommand {
    private static final int REMEMBERED = 10;

    @Parameters(arity = "0..*", paramLabel = "QUESTION")
    private List<String> words = new ArrayList<>();

    @Mixin
    private FilterOptions filters = new FilterOptions();

    private final Deque<Map<String, String>> history = new ArrayDeque<>();

    @Override
    int run(Api api) {
        if (!words.isEmpty()) {
            ask(api, String.join(" ", words));
            return 0;
        }
        remark("Ask away. Follow-up questions work. To leave, type 'exit' or press Ctrl-D.");
        Scanner lines = new Scanner(System.in, UTF_8);
        for (String line = read(lines); !Set.of("exit", "quit").contains(line); line = read(lines)) {
            try {
                if (!line.isEmpty()) {
                    ask(api, line);
                }
            } catch (CommandFailure e) {
                remark("freshet: " + e.getMessage());
            }
        }
        return 0;
    }

    private String read(Scanner lines) {
        prompt("\n> ");
        return lines.hasNextLine() ? lines.nextLine().strip() : "exit";
    }

    private void ask(Api api, String question) {
        JsonNode reply = api.stream(
                "ask",
                Map.of("question", question, "history", history, "filters", filters.toJson()),
                (event, data) -> showSoFar(
                        event.equals("restart")
                                ? "\n(That is withdrawn.)\n\n"
                                : Terminal.safe(data.path("text").asString(""))));
        show(reply, AskCommand::footnotes);
        history.add(Map.of("question", question, "answer", reply.path("answer").asString()));
        if (history.size() > REMEMBERED) {
            history.remove();
        }
    }

    private static String footnotes(JsonNode reply) {
        return Stream.of(
                        reply.path("citations")
                                .valueStream()
                                .map(citation -> "[" + citation.path("n").asInt() + "] " + Terminal.origin(citation)),
                        reply.path("nearest")
                                .valueStream()
                                .filter(passage -> reply.path("nearMiss").asBoolean())
                                .map(passage -> "Closest: " + Terminal.origin(passage))
                                .distinct(),
                        Stream.concat(
                                Terminal.interpretation(reply),
                                reply.path("notes").valueStream().map(note -> Terminal.oneLine(note.asString()))))
                .map(lines -> lines.collect(Collectors.joining("\n")))
                .filter(part -> !part.isEmpty())
                .map(part -> "\n\n" + part)
                .collect(Collectors.joining());
    }
}
