package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** {@code freshet search}. */
@Command(name = "search", description = "Find passages.")
public final class SearchCommand extends ClientCommand {
    @Parameters(arity = "1..*", paramLabel = "QUERY")
    private List<String> words = new ArrayList<>();

    @Option(names = "--limit", description = "Up to 200. Default: 8.")
    private int limit = 8;

    @Option(names = "--mode", description = "hybrid (the default), keyword or vector.")
    private String mode = "hybrid";

    @Option(names = "--explain", description = "Show how each score came about.")
    private boolean explain;

    @Mixin
    private FilterOptions filters = new FilterOptions();

    @Override
    int run(Api api) {
        JsonNode answer = api.post(
                "search",
                Map.of(
                        "query",
                        String.join(" ", words),
                        "limit",
                        limit,
                        "mode",
                        mode,
                        "explain",
                        explain,
                        "filters",
                        filters.toJson()));
        answer.path("warnings").forEach(warning -> remark(warning.asString()));
        Terminal.inferredFilters(answer).forEach(this::remark);
        return show(answer, SearchCommand::describe);
    }

    private static String describe(JsonNode answer) {
        StringJoiner text = new StringJoiner("\n\n").setEmptyValue("Nothing found.");
        int rank = 1;
        for (JsonNode result : answer.path("results")) {
            text.add(rank++ + ". " + Terminal.origin(result) + "\n   "
                    + Terminal.excerpt(result.path("text").asString(), 280) + stepsOf(result));
        }
        return text.toString();
    }

    private static String stepsOf(JsonNode result) {
        return result.at("/explanation/steps")
                .valueStream()
                .map(step -> String.format(
                        Locale.ROOT,
                        "%n   %+.3f %s",
                        step.path("change").asDouble(),
                        step.path("reason").asString()))
                .collect(Collectors.joining());
    }
}
