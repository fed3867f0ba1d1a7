package dev.freshet.app.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code freshet ask}. */
@Command(name = "ask", description = "Answer a question, with citations.")
public final class AskCommand extends ClientCommand {
    @Parameters(arity = "1..*", paramLabel = "QUESTION")
    private List<String> words = new ArrayList<>();

    @Mixin
    private FilterOptions filters = new FilterOptions();

    @Override
    int run(Api api) {
        return show(
                api.post("ask", Map.of("question", String.join(" ", words), "filters", filters.toJson())),
                AskCommand::describe);
    }

    private static String describe(JsonNode reply) {
        String citations = reply.path("citations")
                .valueStream()
                .map(citation -> "[" + citation.path("n").asInt() + "] " + Terminal.origin(citation))
                .collect(Collectors.joining("\n"));
        String notes = reply.path("notes")
                .valueStream()
                .map(note -> Terminal.oneLine(note.asString()))
                .collect(Collectors.joining("\n"));
        return Stream.of(Terminal.safe(reply.path("answer").asString()), citations, notes)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("\n\n"));
    }
}
