package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code freshet failures}. */
@Command(name = "failures", description = "List what could not be indexed, and why.")
public final class FailuresCommand extends ClientCommand {
    @Option(names = "--limit", description = "Default: 100.")
    private int limit = 100;

    @Option(names = "--skipped", description = "List instead what was left out on purpose.")
    private boolean skipped;

    @Option(names = "--retry", description = "Try them all again.")
    private boolean retry;

    @Override
    int run(Api api) {
        if (retry) {
            return show(
                    api.post("failures/retry", Map.of()),
                    answer -> "Trying " + Terminal.count(answer.path("retried").asLong(), "failure") + " again.");
        }
        return show(api.get("failures", "limit", String.valueOf(limit), "skipped", String.valueOf(skipped)), answer -> {
            JsonNode failures = answer.path("failures");
            int more = answer.path("total").asInt() - failures.size();
            return failures.isEmpty()
                    ? (skipped ? "Nothing was skipped." : "No failures.")
                    : Terminal.table(failures, "at", "stage", "source", "documentId", "cause")
                            + (more > 0 ? "\n… and " + more + " more" : "");
        });
    }
}
