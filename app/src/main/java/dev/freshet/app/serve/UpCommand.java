package dev.freshet.app.serve;

import dev.freshet.app.commands.LocalInstances;
import dev.freshet.app.data.DataFolder;
import dev.freshet.app.node.Launch;
import dev.freshet.app.node.Role;
import dev.freshet.concurrent.Resources;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code freshet up}. */
@Command(name = "up", description = "Run every role in one process, and follow some folders.")
public final class UpCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FOLDER", description = "Folders to index, readable by everyone.")
    private List<Path> folders = new ArrayList<>();

    @Mixin
    private ServerOptions options = new ServerOptions();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() throws InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        Launch launch = options.launch(EnumSet.allOf(Role.class), folders, ServerOptions.DEFAULT_PORT, true);
        DataFolder data = DataFolder.open(options.dataFolder(launch).orElse(DataFolder.DEFAULT));
        Path log = data.folder("logs").resolve("freshet.log");
        Logging.toFile(log);
        Resources console = new Resources();
        Lifetime.run(
                launch,
                data,
                node -> {
                    console.add(LocalInstances.register(data.root()));
                    out.println("Freshet is listening on " + node.url());
                    // A token from the environment is its owner's to hand out, and must not end up in a captured log.
                    DataFolder.adminTokenIn(data.root())
                            .filter(node.adminToken()::equals)
                            .ifPresent(token -> out.println("Sign in: " + node.url() + "/#token=" + token));
                    out.println("Log:     " + log);
                    console.add(new IndexingProgress(node, out, Boolean.getBoolean("freshet.terminal")));
                },
                () -> {
                    console.close();
                    out.println("Stopping.");
                });
        return 0;
    }
}
