package dev.freshet.connectors.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.stream.Stream;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntry;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyEncryptionContext;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.util.threads.NoCloseExecutor;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.command.AbstractCommandSupport;
import org.awaitility.Awaitility;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.transport.UploadPack;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GitSshTest extends GitTestBase {
    /**
     * MINA's I/O thread throws if a read completes just as its client stops, and Awaitility fails a wait for any thread's
     * uncaught exception. Only that one is passed over.
     */
    @BeforeEach
    void tolerateMinasShutdownRace() {
        Awaitility.ignoreExceptionsByDefaultMatching((Throwable error) -> error instanceof IllegalStateException
                && "Executor has been shut down".equals(error.getMessage())
                && Stream.of(error.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().equals(NoCloseExecutor.class.getName())));
    }

    @AfterEach
    void restoreAwaitility() {
        Awaitility.reset();
    }

    @Test
    void shouldFetchWithItsKeyFromAKnownHostOnly() throws Exception {
        origin.commit("One", "a.md", "one");
        KeyPair hostKey = newKey();
        KeyPair userKey = newKey();
        try (SshServer ssh = SshServer.setUpDefaultServer()) {
            ssh.setHost("127.0.0.1");
            ssh.setKeyPairProvider(KeyPairProvider.wrap(hostKey));
            ssh.setPublickeyAuthenticator((user, key, session) -> KeyUtils.compareKeys(key, userKey.getPublic()));
            ssh.setCommandFactory((channel, command) -> new UploadCommand(command));
            ssh.start();
            settings.put("url", "ssh://git@127.0.0.1:" + ssh.getPort() + "/ops/runbooks.git");
            settings.put("ssh-key", save(userKey, "open sesame").toString());
            settings.put("ssh-passphrase", "open sesame");

            trust(ssh, newKey());
            assertThat(start().status().getLastError()).contains("Server key did not validate");
            assertThat(files()).isEmpty();

            trust(ssh, hostKey);
            assertThat(start().status().getLastError()).isNull();
            assertThat(files()).containsEntry("main:a.md", "one");
            rig.stop();
        }
    }

    private static KeyPair newKey() throws Exception {
        return KeyUtils.generateKeyPair(KeyPairProvider.SSH_ED25519, 256);
    }

    private Path save(KeyPair key, String passphrase) throws Exception {
        OpenSSHKeyEncryptionContext encryption = new OpenSSHKeyEncryptionContext();
        encryption.setPassword(passphrase);
        encryption.setCipherType("256");
        Path file = temporary.resolve("key");
        try (OutputStream out = Files.newOutputStream(file)) {
            OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(key, "", encryption, out);
        }
        return file;
    }

    private void trust(SshServer ssh, KeyPair key) throws IOException {
        String line = "[127.0.0.1]:" + ssh.getPort() + " " + PublicKeyEntry.toString(key.getPublic()) + "\n";
        settings.put(
                "known-hosts",
                Files.writeString(temporary.resolve("known_hosts"), line, UTF_8).toString());
    }

    private final class UploadCommand extends AbstractCommandSupport {
        UploadCommand(String command) {
            super(command, null);
        }

        @Override
        public void run() {
            try (Git git = Git.open(origin.folder().toFile());
                    UploadPack upload = new UploadPack(git.getRepository())) {
                upload.upload(getInputStream(), getOutputStream(), getErrorStream());
                onExit(0);
            } catch (IOException e) {
                onExit(1);
            }
        }
    }
}
