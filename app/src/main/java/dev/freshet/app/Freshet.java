package dev.freshet.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.app.commands.AskCommand;
import dev.freshet.app.commands.AuditCommand;
import dev.freshet.app.commands.EvalCommand;
import dev.freshet.app.commands.FailuresCommand;
import dev.freshet.app.commands.McpCommand;
import dev.freshet.app.commands.RebuildCommand;
import dev.freshet.app.commands.SearchCommand;
import dev.freshet.app.commands.SourcesCommand;
import dev.freshet.app.commands.StatusCommand;
import dev.freshet.app.commands.SyncCommand;
import dev.freshet.app.commands.TokensCommand;
import dev.freshet.app.commands.TopicsCommand;
import dev.freshet.app.preview.PreviewCommand;
import dev.freshet.app.serve.RunCommand;
import dev.freshet.app.serve.UpCommand;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.benchmarks.BenchCommand;
import dev.freshet.client.CommandFailure;
import dev.freshet.client.Terminal;
import dev.freshet.schemas.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit codes: 0 done, 1 failed or found something wrong, 2 not understood. */
@Command(
        name = "freshet",
        description = "Keeps a search index true to its sources, and answers questions from it.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Freshet.Version.class,
        subcommands = {
            UpCommand.class,
            RunCommand.class,
            SearchCommand.class,
            AskCommand.class,
            StatusCommand.class,
            SourcesCommand.class,
            SyncCommand.class,
            FailuresCommand.class,
            TokensCommand.class,
            TopicsCommand.class,
            RebuildCommand.class,
            AuditCommand.class,
            EvalCommand.class,
            McpCommand.class,
            PreviewCommand.class,
            BenchCommand.class
        })
public final class Freshet {
    private Freshet() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    public static CommandLine commandLine() {
        return new CommandLine(new Freshet())
                .setCaseInsensitiveEnumValuesAllowed(true)
                // A query may well start with @, and is not the name of a file of arguments.
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
                .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
                .setExecutionExceptionHandler((error, command, parsed) -> {
                    if (error instanceof ConfigException
                            || error instanceof InvalidInputException
                            || error instanceof CommandFailure) {
                        command.getErr().println("freshet: " + Terminal.oneLine(String.valueOf(error.getMessage())));
                        return 1;
                    }
                    throw error;
                });
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            Properties properties = new Properties();
            try (InputStream in = Freshet.class.getResourceAsStream("/freshet-spring.properties")) {
                properties.load(in);
            }
            return new String[] {"freshet " + properties.getProperty("freshet.version")};
        }
    }
}
