package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.util.StringJoiner;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code freshet status}. */
@Command(name = "status", description = "Show what is indexed, and what is still on its way.")
public final class StatusCommand extends ClientCommand {
    @Option(names = "--wait", description = "First wait until the pipeline is idle.")
    private boolean await;

    @Override
    int run(Api api) {
        JsonNode status = api.get("status");
        while (await && !status.path("idle").asBoolean()) {
            Threads.pause(Duration.ofMillis(250));
            status = api.get("status");
        }
        return show(status, StatusCommand::describe);
    }

    private static String describe(JsonNode status) {
        StringJoiner text = new StringJoiner("\n");
        text.add("%s: %s, %s, %s to embed, %s. Generation %d is serving."
                .formatted(
                        status.path("idle").asBoolean() ? "Idle" : "Working",
                        Terminal.count(status.path("documents").asLong(), "document"),
                        Terminal.count(status.path("chunks").asLong(), "chunk"),
                        status.path("pendingEmbeddings").asLong(),
                        Terminal.count(status.path("failures").asLong(), "failure"),
                        status.path("generation").asInt()));
        if (status.hasNonNull("rebuild")) {
            text.add(RebuildCommand.progressOf(status, new TimeLeft()));
        }
        status.path("notices").forEach(notice -> text.add(Terminal.oneLine(notice.asString())));
        if (!status.path("idle").asBoolean() && !status.path("stages").isEmpty()) {
            text.add("\n" + Terminal.table(status.path("stages"), "name", "lag", "backlog", "obstacle"));
        }
        return text.toString();
    }
}
