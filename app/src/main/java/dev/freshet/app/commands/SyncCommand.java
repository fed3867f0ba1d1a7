package dev.freshet.app.commands;

import dev.freshet.client.Api;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code freshet sync}. */
@Command(name = "sync", description = "Have a source look for changes now.")
public final class SyncCommand extends ClientCommand {
    @Parameters(paramLabel = "SOURCE")
    private String name = "";

    @Option(names = "--full", description = "List everything, to find deletions and changed readers too.")
    private boolean full;

    @Override
    int run(Api api) {
        return show(
                api.post("sources/" + Api.escape(name) + "/sync", Map.of("full", full)),
                answer -> "Syncing '" + name + "'.");
    }
}
