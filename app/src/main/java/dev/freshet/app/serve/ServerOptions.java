package dev.freshet.app.serve;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.app.node.Launch;
import dev.freshet.app.node.Role;
import dev.freshet.app.settings.ServerSettings;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code up} and {@code run} share. A flag overrides the configuration. */
final class ServerOptions {
    static final int DEFAULT_PORT = 8080;

    @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port; 0 picks a free one. Default: 8080.")
    private @Nullable Integer port;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--data", paramLabel = "FOLDER", description = "Where to keep files. Default: ./freshet-data.")
    private @Nullable Path data;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The configuration. Default: ./freshet.yaml, if it exists.")
    private @Nullable Path config;

    Launch launch(Set<Role> roles, List<Path> folders, int defaultPort, boolean ownBroker) {
        Section root = Settings.open(config);
        ServerSettings server = ServerSettings.read(root);
        int chosenPort = requireNonNullElse(port, server.port().orElse(defaultPort));
        String chosenHost = requireNonNullElse(host, server.host());
        if (chosenPort < 0 || chosenPort > 65_535) {
            throw new ConfigException("--port is " + chosenPort + "; it must be from 0 to 65535");
        }
        return new Launch(
                roles, folders, root, System.getenv(), new InetSocketAddress(chosenHost, chosenPort), ownBroker);
    }

    Optional<Path> dataFolder(Launch launch) {
        return Optional.ofNullable(data)
                .or(() -> ServerSettings.read(launch.configuration()).data());
    }
}
