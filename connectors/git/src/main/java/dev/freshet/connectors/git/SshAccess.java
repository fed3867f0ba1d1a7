package dev.freshet.connectors.git;

import dev.freshet.backbone.config.Secret;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.transport.SshTransport;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.URIish;
import org.eclipse.jgit.transport.sshd.KeyPasswordProvider;
import org.eclipse.jgit.transport.sshd.SshdSessionFactory;
import org.eclipse.jgit.transport.sshd.SshdSessionFactoryBuilder;

/** Signs in with one key, to a host whose own key is known. It uses no agent and no SSH configuration. */
final class SshAccess implements Remote.Access {
    private final Path key;
    private final Path knownHosts;
    private final SshdSessionFactory sessions;

    SshAccess(Path key, Optional<Secret> passphrase, Path knownHosts) {
        this.key = key;
        this.knownHosts = knownHosts;
        File folder = key.resolveSibling("").toFile();
        sessions = new SshdSessionFactoryBuilder()
                .setHomeDirectory(folder)
                .setSshDirectory(folder)
                .setConfigStoreFactory((home, file, user) -> null)
                .setConnectorFactory(null)
                .setPreferredAuthentications("publickey")
                .setDefaultIdentities(ssh -> List.of(key))
                .setDefaultKnownHostsFiles(ssh -> List.of(knownHosts))
                .setKeyPasswordProvider(credentials -> new Passphrase(passphrase))
                .build(null);
    }

    @Override
    public void prepare(Transport transport, BooleanSupplier abandoned) throws IOException {
        for (Path file : List.of(key, knownHosts)) {
            if (!Files.isReadable(file)) {
                throw new IOException("the file named by '" + (file.equals(key) ? "ssh-key" : "known-hosts")
                        + "' is missing or cannot be read");
            }
        }
        ((SshTransport) transport).setSshSessionFactory(sessions);
    }

    @Override
    public void close() {
        sessions.close();
    }

    private record Passphrase(Optional<Secret> secret) implements KeyPasswordProvider {
        @Override
        public char[] getPassphrase(URIish uri, int attempt) throws IOException {
            return secret.orElseThrow(() -> new IOException("the key needs 'ssh-passphrase'"))
                    .value()
                    .toCharArray();
        }

        @Override
        public void setAttempts(int attempts) {}

        @Override
        public boolean keyLoaded(URIish uri, int attempt, Exception error) {
            return false;
        }
    }
}
