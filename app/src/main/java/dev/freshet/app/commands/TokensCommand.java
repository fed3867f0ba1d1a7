package dev.freshet.app.commands;

import dev.freshet.client.Api;
import dev.freshet.client.Terminal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code freshet tokens}. */
@Command(
        name = "tokens",
        description = "List, create and revoke tokens.",
        subcommands = {TokensCommand.Create.class, TokensCommand.Revoke.class})
public final class TokensCommand extends ClientCommand {
    @Override
    int run(Api api) {
        return show(
                api.get("tokens"),
                answer -> answer.path("tokens").isEmpty()
                        ? "No tokens but the admin's. Make one with: freshet tokens create EMAIL"
                        : Terminal.table(
                                answer.path("tokens"),
                                "id",
                                "user",
                                "groups",
                                "workspaces",
                                "admin",
                                "session",
                                "createdAt",
                                "expiresAt"));
    }

    @Command(name = "create", description = "Print a new token for a person, in the workspace that --workspace names.")
    static final class Create extends ClientCommand {
        @Parameters(paramLabel = "EMAIL")
        private String user = "";

        @Option(names = "--group", paramLabel = "NAME", description = "A group that the person is in. Repeatable.")
        private List<String> groups = new ArrayList<>();

        @Option(names = "--admin", description = "Let it write, administer and read everything.")
        private boolean admin;

        @Option(names = "--expires", paramLabel = "DATE", description = "When it stops working. Default: never.")
        private @Nullable String expires;

        @Override
        int run(Api api) {
            Map<String, Object> body = new HashMap<>(Map.of("user", user, "groups", groups, "admin", admin));
            Optional.ofNullable(expires).ifPresent(date -> body.put("expiresAt", date));
            return show(api.post("tokens", body), answer -> answer.path("token").asString());
        }
    }

    @Command(name = "revoke", description = "End a token at once.")
    static final class Revoke extends ClientCommand {
        @Parameters(paramLabel = "ID")
        private String id = "";

        @Override
        int run(Api api) {
            return show(api.delete("tokens/" + Api.escape(id)), answer -> "Revoked.");
        }
    }
}
