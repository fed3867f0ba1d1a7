package dev.freshet.app.commands;

import dev.freshet.app.maintenance.Rebuilds;
import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Terminal;
import dev.freshet.concurrent.Threads;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code freshet rebuild}. */
@Command(
        name = "rebuild",
        description = "Fill a new index from Kafka with today's settings, beside the live one, and switch to it.")
public final class RebuildCommand extends ClientCommand {
    private static final Duration REMARK_EVERY = Duration.ofSeconds(5);

    static final class Instead {
        @Option(names = "--rollback", description = "Serve the previous generation again.")
        boolean rollback;

        @Option(names = "--drop", description = "Delete the previous generation.")
        boolean drop;

        @Option(names = "--cancel", description = "Give up the running rebuild.")
        boolean cancel;

        @Option(names = "--switch", description = "Serve a generation that the golden questions have held back.")
        boolean switchAnyway;

        @Option(names = "--no-wait", description = "Return once it has started.")
        boolean noWait;
    }

    @ArgGroup
    private Instead instead = new Instead();

    @Override
    int run(Api api) {
        String action = instead.rollback
                ? "rollback"
                : instead.drop ? "drop" : instead.cancel ? "cancel" : instead.switchAnyway ? "switch" : "start";
        JsonNode catalog = api.post("rebuild", Map.of("action", action));
        if (!action.equals("start") || instead.noWait) {
            return show(catalog, RebuildCommand::describe);
        }
        int wanted = catalog.path("building").asInt();
        TimeLeft timeLeft = new TimeLeft();
        Instant nextRemark = Instant.now();
        for (JsonNode status = api.get("status");
                status.path("rebuild").path("generation").asInt(0) == wanted;
                status = api.get("status")) {
            if (status.path("rebuild").hasNonNull("hold")) {
                throw new CommandFailure(
                        Rebuilds.describeHold(wanted, status.at("/rebuild/hold").asString()));
            }
            String progress = progressOf(status, timeLeft);
            if (!nextRemark.isAfter(Instant.now())) {
                remark(progress);
                status.path("notices").forEach(notice -> remark(notice.asString()));
                nextRemark = Instant.now().plus(REMARK_EVERY);
            }
            Threads.pause(Duration.ofMillis(250));
        }
        catalog = api.get("rebuild");
        if (catalog.path("serving").asInt() != wanted) {
            throw new CommandFailure("The rebuild of generation " + wanted + " was cancelled");
        }
        return show(catalog, RebuildCommand::describe);
    }

    static String progressOf(JsonNode status, TimeLeft timeLeft) {
        JsonNode rebuild = status.path("rebuild");
        return String.format(
                        Locale.ROOT,
                        "Filling generation %d: %,d of %s",
                        rebuild.path("generation").asInt(),
                        rebuild.path("documents").asLong(),
                        Terminal.count(status.path("documents").asLong(), "document"))
                + timeLeft.describe(
                        rebuild.path("chunks").asLong(),
                        rebuild.path("pendingEmbeddings").asLong(),
                        Instant.now());
    }

    private static String describe(JsonNode catalog) {
        return "Generation " + catalog.path("serving").asInt() + " is serving."
                + (catalog.hasNonNull("building")
                        ? " Generation " + catalog.path("building").asInt() + " is being filled."
                        : "")
                + (catalog.hasNonNull("previous")
                        ? " Generation " + catalog.path("previous").asInt()
                                + " is kept up to date for --rollback, until you --drop it."
                        : "");
    }
}
