package dev.freshet.app.data;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.query.access.Tokens;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.util.FileSystemUtils;

/** One process's files, which it holds a lock on for as long as it runs. */
public final class DataFolder implements AutoCloseable {
    public static final Path DEFAULT = Path.of("freshet-data");

    private static final int FORMAT = 1;
    private static final String ADMIN_TOKEN = "admin-token";
    private static final String URL = "url";
    private static final boolean POSIX =
            FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

    private final Path root;
    private final FileChannel lock;
    private final String instanceId;

    private DataFolder(Path root, FileChannel lock) throws IOException {
        this.root = root;
        this.lock = lock;
        Properties identity = new Properties();
        identity.load(new StringReader(
                readOrCreate("freshet.properties", () -> "format=" + FORMAT + "\ninstance=" + UUID.randomUUID())));
        if (!String.valueOf(FORMAT).equals(identity.getProperty("format"))) {
            throw new ConfigException("The data folder %s has format %s, and this version of Freshet reads only %d"
                    .formatted(root, identity.getProperty("format"), FORMAT));
        }
        instanceId = identity.getProperty("instance");
        FileSystemUtils.deleteRecursively(root.resolve("tmp"));
        Files.deleteIfExists(root.resolve(URL));
    }

    public static DataFolder open(Path path) {
        return tryOpen(path)
                .orElseThrow(() -> new ConfigException("The data folder " + path
                        + " is in use by another Freshet. Stop that one, or give this one another with --data"));
    }

    /** Empty if another process has it. */
    public static Optional<DataFolder> tryOpen(Path path) {
        try {
            if (!Files.isDirectory(path)) {
                restrict(Files.createDirectories(path), "rwx------");
            }
            Path root = path.toRealPath();
            FileChannel lock =
                    FileChannel.open(root.resolve("freshet.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            boolean held = false;
            try {
                Optional<DataFolder> folder =
                        lock.tryLock() == null ? Optional.empty() : Optional.of(new DataFolder(root, lock));
                held = folder.isPresent();
                return folder;
            } catch (OverlappingFileLockException e) {
                return Optional.empty();
            } finally {
                if (!held) {
                    lock.close();
                }
            }
        } catch (IOException e) {
            String cause = e instanceof FileAlreadyExistsException
                    ? "it is a file"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new ConfigException("Cannot use " + path + " as the data folder: " + cause);
        }
    }

    /** The address of the instance that runs, or last ran, in a folder. */
    public static Optional<URI> urlIn(Path folder) {
        return read(folder.resolve(URL)).map(URI::create);
    }

    public static Optional<String> adminTokenIn(Path folder) {
        return read(folder.resolve(ADMIN_TOKEN));
    }

    public Path root() {
        return root;
    }

    /** The same at every start, so that this process can take its old place in each consumer group. */
    public String instanceId() {
        return instanceId;
    }

    /** A folder within this one, which only this user can enter. */
    public Path folder(String name) {
        try {
            return restrict(Files.createDirectories(root.resolve(name)), "rwx------");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String adminToken() {
        return readOrCreate(ADMIN_TOKEN, Tokens::newSecret);
    }

    public void announce(URI url) {
        write(URL, url.toString());
    }

    /** Writes a file whole or not at all, for this user's eyes only. */
    public void write(String name, String text) {
        try {
            Path draft = Files.createTempFile(root, name, null);
            Files.writeString(draft, text + "\n", StandardOpenOption.SYNC, StandardOpenOption.WRITE);
            Files.move(draft, root.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String readOrCreate(String name, Supplier<String> text) {
        if (read(root.resolve(name)).isEmpty()) {
            write(name, text.get());
        }
        return read(root.resolve(name)).orElseThrow();
    }

    private static Optional<String> read(Path file) {
        try {
            return Optional.of(Files.readString(file).strip()).filter(text -> !text.isEmpty());
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new ConfigException("Cannot read " + file + ": " + e);
        }
    }

    private static Path restrict(Path path, String permissions) throws IOException {
        return POSIX ? Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions)) : path;
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(root.resolve(URL));
        lock.close();
    }
}
