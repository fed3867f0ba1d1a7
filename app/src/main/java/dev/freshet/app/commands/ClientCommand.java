package dev.freshet.app.commands;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.data.DataFolder;
import dev.freshet.client.Api;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Terminal;
import dev.freshet.schemas.SourceKey;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;

/** What every client command shares: finding the instance, and printing JSON or text. */
abstract class ClientCommand implements Callable<Integer> {
    @Option(names = "--url", description = "Default: FRESHET_URL, or the instance that is running on this machine.")
    private @Nullable URI url;

    @Option(
            names = "--token",
            description = "Default: FRESHET_TOKEN, FRESHET_ADMIN_TOKEN, or the local instance's admin token.")
    private @Nullable String token;

    @Option(names = "--data", paramLabel = "FOLDER", description = "Picks a local instance by its data folder.")
    private @Nullable Path data;

    @Option(names = "--workspace", description = "Or * for all of yours. Default: default.")
    private @Nullable String workspace;

    @Option(names = "--json", description = "Print the API's answer as it is.")
    private boolean json;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    /** Gives the exit code. */
    abstract int run(Api api);

    @Override
    public final Integer call() {
        inheritOptions();
        List<Path> local = data == null ? LocalInstances.find() : List.of(data);
        URI target = Optional.ofNullable(url)
                .or(() -> variable("FRESHET_URL").map(URI::create))
                .orElseGet(() -> urlOfOnly(local));
        String secret = Optional.ofNullable(token)
                .or(() -> variable("FRESHET_TOKEN"))
                .or(() -> variable("FRESHET_ADMIN_TOKEN"))
                .or(() -> tokenFor(target, local))
                .orElseThrow(() ->
                        new CommandFailure("No token for " + target + ". Give one with --token, or in FRESHET_TOKEN"));
        return run(new Api(target, secret, requireNonNullElse(workspace, SourceKey.DEFAULT_WORKSPACE)));
    }

    /** An option may stand before a subcommand's name as well as after it. */
    private void inheritOptions() {
        if (spec.parent().userObject() instanceof ClientCommand parent) {
            url = url == null ? parent.url : url;
            token = token == null ? parent.token : token;
            data = data == null ? parent.data : data;
            workspace = workspace == null ? parent.workspace : workspace;
            json |= parent.json;
        }
    }

    private static URI urlOfOnly(List<Path> local) {
        if (local.size() > 1) {
            throw new CommandFailure("Several instances are running. Pick one with --data: " + local);
        }
        return local.stream()
                .findFirst()
                .flatMap(DataFolder::urlIn)
                .orElseThrow(() -> new CommandFailure(
                        "No Freshet is running here. Start one with 'freshet up', or name one with --url"));
    }

    /** A local instance's token is sent to that instance, and nowhere else. */
    private static Optional<String> tokenFor(URI target, List<Path> local) {
        String wanted =
                target.toString().replace("//localhost:", "//127.0.0.1:").replaceFirst("/+$", "");
        return local.stream()
                .filter(folder -> DataFolder.urlIn(folder)
                        .map(URI::toString)
                        .filter(wanted::equals)
                        .isPresent())
                .findFirst()
                .flatMap(DataFolder::adminTokenIn);
    }

    private static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
    }

    /** Prints the answer itself under {@code --json}, and otherwise the text that is made of it. */
    final int show(JsonNode answer, Function<JsonNode, String> text) {
        print(json ? answer.toPrettyString() : text.apply(answer));
        return 0;
    }

    /** For a result that comes in pieces. Under {@code --json} only the whole is shown. */
    final void showSoFar(String piece) {
        if (!json) {
            spec.commandLine().getOut().append(piece).flush();
        }
    }

    final void prompt(String text) {
        spec.commandLine().getErr().append(text).flush();
    }

    final Optional<String> namedWorkspace() {
        return Optional.ofNullable(workspace);
    }

    final void print(String text) {
        spec.commandLine().getOut().println(text);
    }

    /** For what is not the command's result, and so must stay out of a pipe. */
    final void remark(String text) {
        spec.commandLine().getErr().println(Terminal.oneLine(text));
    }
}
