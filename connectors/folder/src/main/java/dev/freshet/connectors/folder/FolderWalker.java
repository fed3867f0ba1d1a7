package dev.freshet.connectors.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.freshet.connectors.select.FileNames;
import dev.freshet.connectors.select.FileSelection;
import dev.freshet.connectors.select.Selector;
import dev.freshet.schemas.Limits;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** Walks a folder or looks up one entry, with the same verdicts either way. Links are never followed. Thread-safe. */
final class FolderWalker {
    interface Visitor {
        void visit(FolderEntry entry) throws IOException;
    }

    private final Path root;
    private final Path dataFolder;
    private final FileSelection selection;
    private final Selector selector;
    /** By folder. Two whose names are not UTF-8 may read alike, so each has its own. */
    private final Map<String, Selector> escapedSelectors = new ConcurrentHashMap<>();

    FolderWalker(Path realRoot, Path dataFolder, FileSelection selection) {
        this.root = realRoot;
        this.dataFolder = dataFolder;
        this.selection = selection;
        this.selector = selection.in(path -> readIgnoreFile(resolve(path)));
    }

    Path root() {
        return root;
    }

    /** Java shows a byte that is not UTF-8 as a replacement character, and gives the real one only in a URI. */
    String pathOf(Path file) {
        String shown = root.relativize(file).toString().replace(File.separatorChar, '/');
        if (shown.indexOf('\uFFFD') < 0) {
            return shown;
        }
        String escaped = addressOf(file).substring(addressOf(root).length() + 1);
        return FileNames.idOf(FileNames.percentDecode(escaped));
    }

    /** The reverse of {@link #pathOf}. */
    Path resolve(String path) throws IOException {
        try {
            return FileNames.isEscaped(path)
                    ? Path.of(URI.create(addressOf(root) + "/" + FileNames.percentEncode(FileNames.bytesOf(path))))
                    : root.resolve(path);
        } catch (IllegalArgumentException e) {
            throw new IOException("The name is not valid in this system's encoding", e);
        }
    }

    private static String addressOf(Path file) {
        return file.toUri().toString().replaceFirst("/$", "");
    }

    private Optional<String> reasonToSkip(String path, boolean folder) throws IOException {
        String parent = path.substring(0, path.lastIndexOf('/') + 1).replaceFirst("(?<![^/])\\./$", "");
        Selector rules =
                FileNames.isEscaped(parent) ? escapedSelectors.computeIfAbsent(parent, this::selectorIn) : selector;
        return rules.reasonToSkip(FileNames.readable(path), folder);
    }

    /** A selector asks for a .gitignore by its readable path, of which only the depth can be trusted. */
    private Selector selectorIn(String folder) {
        return selection.in(asked -> {
            Path above = root;
            Path below = root.relativize(resolve(folder));
            for (int depth = 0; depth < asked.split("/", -1).length - 1; depth++) {
                above = above.resolve(below.getName(depth));
            }
            return readIgnoreFile(above.resolve(asked.substring(asked.lastIndexOf('/') + 1)));
        });
    }

    /** Visits the start and what is in it, but nothing within a folder that is skipped. */
    void walk(Path start, Visitor visitor) throws IOException {
        Files.walkFileTree(start, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
                FolderEntry entry = judge(folder, attributes);
                visitor.visit(entry);
                return entry instanceof FolderEntry.Entered ? FileVisitResult.CONTINUE : FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                visitor.visit(judge(file, attributes));
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException error) throws IOException {
                if (file.equals(root)) {
                    throw error;
                }
                if (!(error instanceof NoSuchFileException)) {
                    String path = pathOf(file);
                    boolean folder = Files.isDirectory(file, NOFOLLOW_LINKS);
                    FolderEntry entry = folder ? judge(file, attributesOf(file)) : null;
                    visitor.visit(
                            entry instanceof FolderEntry.Skipped
                                    ? entry
                                    : new FolderEntry.Failed(idOf(path, folder), error));
                }
                return FileVisitResult.CONTINUE;
            }
        });
    }

    /**
     * What a walk would report under an id.
     *
     * @throws IOException if a folder on the way cannot be read, so that there is no telling
     */
    Optional<FolderEntry> find(String id) throws IOException {
        Path target;
        try {
            target = resolve(id).normalize();
        } catch (IOException e) {
            return Optional.empty();
        }
        boolean folder = id.endsWith("/");
        if (!target.startsWith(root)
                || target.equals(root)
                || !idOf(pathOf(target), folder).equals(id)) {
            return Optional.empty();
        }
        Path step = root;
        for (Path name : root.relativize(target)) {
            step = step.resolve(name);
            BasicFileAttributes attributes;
            try {
                attributes = attributesOf(step);
            } catch (NoSuchFileException e) {
                break;
            }
            FolderEntry entry = judge(step, attributes);
            if (step.equals(target)) {
                return attributes.isDirectory() == folder ? Optional.of(entry) : Optional.empty();
            }
            if (entry instanceof FolderEntry.Failed failed) {
                throw failed.error();
            }
            if (!(entry instanceof FolderEntry.Entered)) {
                break;
            }
        }
        return Optional.empty();
    }

    /** Whether a file of this path would be chosen, which can be asked of one that is gone. In doubt it would. */
    boolean wouldChoose(String path) {
        try {
            for (int end = path.indexOf('/'); end > 0; end = path.indexOf('/', end + 1)) {
                String folder = path.substring(0, end);
                // A dot is no folder: it marks the name after it as escaped.
                if (!("/" + folder).endsWith("/.") && reasonToSkip(folder, true).isPresent()) {
                    return false;
                }
            }
            return reasonToSkip(path, false).isEmpty();
        } catch (IOException e) {
            return true;
        }
    }

    boolean holdsChosenFile(Path folder) throws IOException {
        AtomicBoolean found = new AtomicBoolean();
        walk(folder, entry -> found.compareAndSet(false, entry instanceof FolderEntry.Chosen));
        return found.get();
    }

    private FolderEntry judge(Path file, BasicFileAttributes attributes) {
        if (file.equals(root)) {
            return new FolderEntry.Entered(root);
        }
        String path = pathOf(file);
        String id = idOf(path, attributes.isDirectory());
        if (Limits.utf8Length(id) > Limits.ID_BYTES) {
            return new FolderEntry.Skipped(
                    Limits.cut(id, Limits.ID_BYTES), "Its path is longer than " + Limits.ID_BYTES + " bytes");
        }
        try {
            Optional<String> reason =
                    reasonToSkip(path, attributes.isDirectory()).or(() -> reasonToSkipKind(file, attributes));
            if (reason.isPresent()) {
                return new FolderEntry.Skipped(id, reason.get());
            }
        } catch (IOException e) {
            return new FolderEntry.Failed(id, new IOException("A .gitignore that applies to it cannot be read", e));
        }
        if (!attributes.isDirectory()) {
            return new FolderEntry.Chosen(id, file);
        }
        return Files.isReadable(file)
                ? new FolderEntry.Entered(file)
                : new FolderEntry.Failed(id, new AccessDeniedException(id));
    }

    private Optional<String> reasonToSkipKind(Path file, BasicFileAttributes attributes) {
        if (attributes.isSymbolicLink()) {
            return Optional.of(FileSelection.LINK);
        }
        if (attributes.isOther()) {
            return Optional.of("Not a regular file");
        }
        // Another instance's data folder holds a token and topics just as ours does.
        boolean data =
                attributes.isDirectory() && (file.equals(dataFolder) || Files.exists(file.resolve("freshet.lock")));
        return data ? Optional.of("A Freshet data folder") : Optional.empty();
    }

    private static byte[] readIgnoreFile(Path file) throws IOException {
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return new byte[0];
        }
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            return FileNames.readableRules(in.readNBytes(Selector.IGNORE_FILE_BYTES));
        }
    }

    private static String idOf(String path, boolean folder) {
        return folder ? path + "/" : path;
    }

    private static BasicFileAttributes attributesOf(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }
}
