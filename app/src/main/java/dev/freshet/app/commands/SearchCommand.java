package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.ArrayList;
import java.util.HashMap;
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

    @Option(names = "--rerank", description = "Have the rerank model order the results. Slower.")
    private boolean rerank;

    @Option(names = "--exact", description = "Do not correct typos.")
    private boolean exact;

    @Mixin
    private FilterOptions filters = new FilterOptions();

    @Override
    int run(Api api) {
        Map<String, Object> request = new HashMap<>(Map.of(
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
        if (rerank) {
            request.put("rerank", true);
        }
        if (exact) {
            request.put("correct", false);
        }
        JsonNode answer = api.post("search", request);
        answer.path("warnings").forEach(warning -> remark(warning.asString()));
        Terminal.interpretation(answer).forEach(this::remark);
        return show(answer, SearchCommand::describe);
    }

    private static String describe(JsonNode answer) {
        if (!answer.path("matched").asBoolean(true) || answer.path("results").isEmpty()) {
            return "Nothing found.";
        }
        StringJoiner text = new StringJoiner("\n\n");
        int rank = 1;
        for (JsonNode result : answer.path("results")) {
            text.add(rank++ + ". " + Terminal.origin(result) + "\n   "
                    + Terminal.excerpt(
                            result.path("readableText")
                                    .asString(result.path("text").asString()),
                            280) + stepsOf(result));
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
