package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** {@code freshet sources}. */
@Command(
        name = "sources",
        description = "Show each source's state.",
        subcommands = {SourcesCommand.Check.class, SourcesCommand.ConfirmDeletions.class, SourcesCommand.Remove.class})
public final class SourcesCommand extends ClientCommand {
    @Override
    int run(Api api) {
        return show(
                api.get("sources"),
                answer -> answer.path("sources").isEmpty()
                        ? "No sources. Name a folder after 'freshet up', or add sources to the configuration."
                        : Terminal.table(
                                        answer.path("sources"),
                                        "name",
                                        "type",
                                        "state",
                                        "documents",
                                        "changesSeenAt",
                                        "permissionsConfirmedAt",
                                        "location",
                                        "lastError")
                                + remarks(answer));
    }

    private static String remarks(JsonNode answer) {
        StringBuilder text = new StringBuilder();
        for (JsonNode source : answer.path("sources")) {
            String name = source.path("name").asString();
            if (source.hasNonNull("waitingFor")) {
                text.append('\n')
                        .append(Terminal.oneLine(
                                name + " waits: " + source.path("waitingFor").asString()));
            }
            int hidden = source.path("accountsWithoutAddress").asInt(0);
            if (hidden > 0) {
                text.append('\n')
                        .append(Terminal.oneLine("%s has %s with a hidden address, who find nothing: %s"
                                .formatted(
                                        name,
                                        Terminal.count(hidden, "reader"),
                                        source.path("someAccountsWithoutAddress"))));
            }
        }
        return text.toString();
    }

    @Command(name = "check", description = "Try a source's credentials and rights, and say what to fix.")
    static final class Check extends ClientCommand {
        @Parameters(paramLabel = "SOURCE", description = "Default: every configured source.")
        private List<String> names = new ArrayList<>();

        @Override
        int run(Api api) {
            List<String> chosen = !names.isEmpty()
                    ? names
                    : api.get("sources")
                            .path("sources")
                            .valueStream()
                            .filter(source -> !source.path("state").asString().equals("paused"))
                            .map(source -> source.path("name").asString())
                            .toList();
            ArrayNode checks = JsonNodeFactory.instance.arrayNode();
            for (String name : chosen) {
                api.post("sources/" + Api.escape(name) + "/check", Map.of())
                        .path("checks")
                        .forEach(check -> checks.add(((ObjectNode) check).put("source", name)));
            }
            show(checks, rows -> Terminal.table(rows, "source", "what", "ok", "detail"));
            return checks.valueStream().allMatch(check -> check.path("ok").asBoolean()) ? 0 : 1;
        }
    }

    @Command(name = "confirm-deletions", description = "Let through the deletions that a source holds back.")
    static final class ConfirmDeletions extends ClientCommand {
        @Parameters(paramLabel = "SOURCE")
        private String name = "";

        @Override
        int run(Api api) {
            return show(
                    api.post("sources/" + Api.escape(name) + "/confirm-deletions", Map.of()),
                    answer -> "Deleting "
                            + Terminal.count(answer.path("deletions").asLong(), "document") + " of '" + name + "'.");
        }
    }

    @Command(name = "remove", description = "Delete all of a source's documents.")
    static final class Remove extends ClientCommand {
        @Parameters(paramLabel = "SOURCE")
        private String name = "";

        @Override
        int run(Api api) {
            return show(
                    api.delete("sources/" + Api.escape(name)),
                    answer -> "Removing the documents of '" + name
                            + "'. If it is still configured at the next start, it is indexed again.");
        }
    }
}
