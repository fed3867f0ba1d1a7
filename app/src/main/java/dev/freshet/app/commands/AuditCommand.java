package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code freshet audit}. */
@Command(name = "audit", description = "Compare documents, chunks and index. Exits with 1 if they differ.")
public final class AuditCommand extends ClientCommand {
    @Option(names = "--repair", description = "Mend what differs, then compare again.")
    private boolean repair;

    @Override
    int run(Api api) {
        JsonNode report = api.post("audit", Map.of("repair", repair));
        show(report, AuditCommand::describe);
        return report.path("clean").asBoolean() ? 0 : 1;
    }

    private static String describe(JsonNode report) {
        String repaired = report.path("repaired").asLong() == 0
                ? ""
                : "Repaired " + Terminal.count(report.path("repaired").asLong(), "difference") + ".\n";
        String checked = repaired
                + "Generation %d: %s, %s. "
                        .formatted(
                                report.path("generation").asInt(),
                                Terminal.count(report.path("documents").asLong(), "document"),
                                Terminal.count(report.path("chunks").asLong(), "chunk"));
        if (report.path("clean").asBoolean()) {
            return checked + "Clean.";
        }
        return checked
                + "%d missing, %d stale, %d orphaned. To mend them, run: freshet audit --repair\n\n%s"
                        .formatted(
                                report.path("missing").asLong(),
                                report.path("stale").asLong(),
                                report.path("orphaned").asLong(),
                                Terminal.table(report.path("examples"), "layer", "kind", "document", "chunk"));
    }
}
