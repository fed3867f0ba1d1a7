package dev.freshet.milvus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.opentest4j.TestAbortedException;

/** Installs Milvus Lite into a virtual environment in the user's cache, once. */
final class MilvusLiteInstall {
    private static final String LITE = "3.2.2";
    private static final String PYMILVUS = "3.0.2";
    private static final String PYTHON = System.getProperty("freshet.test.python", "python3");
    private static final Path HOME = Path.of(
            System.getenv().getOrDefault("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache"),
            "freshet",
            "milvus-lite-" + LITE + "-pymilvus-" + PYMILVUS);

    private static Optional<String> obstacle;

    private MilvusLiteInstall() {}

    /** The environment's interpreter. Without one the calling test is skipped or, in CI, fails. */
    static synchronized Path python() {
        boolean inCi = Boolean.parseBoolean(System.getenv("CI"));
        if (obstacle == null) {
            obstacle = install();
            if (obstacle.isPresent() && !inCi) {
                // System.err goes to a report file, where nobody would see this.
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8)
                        .println("Skipping the Milvus tests: " + obstacle.get());
            }
        }
        if (obstacle.isEmpty()) {
            return HOME.resolve("venv/bin/python");
        }
        if (inCi) {
            throw new AssertionError("The Milvus tests must run in CI, but " + obstacle.get());
        }
        throw new TestAbortedException(obstacle.get());
    }

    private static Optional<String> install() {
        try {
            Files.createDirectories(HOME);
            // Builds in other checkouts share the cache.
            try (FileChannel lock =
                    FileChannel.open(HOME.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                lock.lock();
                return installAlone();
            }
        } catch (IOException e) {
            return Optional.of("Milvus Lite cannot be installed in " + HOME + ": " + e);
        }
    }

    private static Optional<String> installAlone() throws IOException {
        Path venv = HOME.resolve("venv");
        Path complete = venv.resolve("complete");
        Path python = venv.resolve("bin/python");
        if (Files.exists(complete) && Files.isExecutable(python)) {
            return Optional.empty();
        }
        if (!succeeds(PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 10))")
                || !succeeds(PYTHON, "-m", "venv", "--clear", venv.toString())) {
            return Optional.of("Milvus Lite needs Python 3.10 or newer, with venv, as " + PYTHON);
        }
        if (!succeeds(python.toString(), "-m", "pip", "install", "milvus-lite==" + LITE, "pymilvus==" + PYMILVUS)) {
            return Optional.of("pip could not install Milvus Lite; see " + HOME.resolve("install.log"));
        }
        Files.createFile(complete);
        return Optional.empty();
    }

    private static boolean succeeds(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(HOME.resolve("install.log").toFile())
                    .start();
            try {
                return process.waitFor(15, TimeUnit.MINUTES) && process.exitValue() == 0;
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException noSuchProgram) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
