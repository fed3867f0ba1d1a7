package dev.freshet.app.client;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code freshet sources}. */
@Command(name = "sources", description = "Show each source's state.", subcommands = SourcesCommand.Remove.class)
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
                                "lastSyncAt",
                                "location",
                                "lastError"));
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
