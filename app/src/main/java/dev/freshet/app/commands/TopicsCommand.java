package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import dev.freshet.concurrent.Threads;
import dev.freshet.query.operations.TopicBrowser;
import dev.freshet.schemas.SourceKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code freshet topics}. */
@Command(
        name = "topics",
        description = "List the topics with their sizes, and each stage's lag.",
        subcommands = {TopicsCommand.Tail.class, TopicsCommand.Trace.class})
public final class TopicsCommand extends ClientCommand {
    @Override
    int run(Api api) {
        return show(
                api.get("topics"),
                answer -> Terminal.table(answer.path("topics"), "name", "partitions", "offsets", "bytes")
                        + "\n\n"
                        + Terminal.table(answer.path("stages"), "name", "lag", "backlog", "obstacle"));
    }

    @Command(name = "tail", description = "Print a topic's last records as JSON, one a line.")
    static final class Tail extends ClientCommand {
        @Parameters(paramLabel = "TOPIC", description = "With or without its prefix.")
        private String topic = "";

        @Option(
                names = {"-n", "--limit"},
                description = "Default: 10.")
        private int limit = 10;

        @Option(
                names = {"-f", "--follow"},
                description = "Go on printing records as they come.")
        private boolean follow;

        @Override
        int run(Api api) {
            List<String> parameters = new ArrayList<>(List.of("limit", String.valueOf(limit)));
            while (true) {
                JsonNode page = api.get("topics/" + Api.escape(topic) + "/records", parameters.toArray(String[]::new));
                page.path("records").forEach(record -> print(Terminal.safe(record.toString())));
                if (!follow) {
                    return 0;
                }
                parameters.clear();
                parameters.addAll(List.of("limit", String.valueOf(TopicBrowser.MAX_RECORDS)));
                page.path("next").forEach(offset -> parameters.addAll(List.of("from", offset.asString())));
                Threads.pause(Duration.ofMillis(300));
            }
        }
    }

    @Command(name = "trace", description = "Follow one document through the documents, chunks and embedded topics.")
    static final class Trace extends ClientCommand {
        @Parameters(paramLabel = "ID")
        private String id = "";

        @Option(names = "--source", description = "Default: push.")
        private String source = SourceKey.PUSH;

        @Override
        int run(Api api) {
            return show(api.get("trace", "source", source, "id", id), answer -> {
                JsonNode records = answer.path("records");
                records.forEach(record -> ((ObjectNode) record).put("content", summary(record.path("value"))));
                return records.isEmpty()
                        ? "The topics hold nothing for '" + id + "' of the source '" + source
                                + "'. Name another with --source."
                        : Terminal.table(records, "topic", "partition", "offset", "timestamp", "content");
            });
        }

        private static String summary(JsonNode value) {
            if (value.isNull()) {
                return "tombstone";
            }
            String vector = value.hasNonNull("vector") ? " with vector" : "";
            return value.path("kind").asString("document") + vector + ": "
                    + Terminal.excerpt(value.path("text").asString(""), 50);
        }
    }
}
