package dev.freshet.connectors.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.freshet.connectors.select.FileSelection;
import dev.freshet.connectors.select.Selector;
import dev.freshet.schemas.Limits;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Walks a folder or looks up one entry, with the same verdicts either way. Links are never followed. Thread-safe. */
final class FolderWalker {
    interface Visitor {
        void visit(FolderEntry entry) throws IOException;
    }

    private final Path root;
    private final Path dataFolder;
    private final Selector selector;

    FolderWalker(Path realRoot, Path dataFolder, FileSelection selection) {
        this.root = realRoot;
        this.dataFolder = dataFolder;
        this.selector = selection.in(this::readIgnoreFile);
    }

    Path root() {
        return root;
    }

    String pathOf(Path file) {
        return root.relativize(file).toString().replace(File.separatorChar, '/');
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
            target = root.resolve(id).normalize();
        } catch (InvalidPathException e) {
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
                if (selector.reasonToSkip(path.substring(0, end), true).isPresent()) {
                    return false;
                }
            }
            return selector.reasonToSkip(path, false).isEmpty();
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
                    selector.reasonToSkip(path, attributes.isDirectory()).or(() -> reasonToSkipKind(file, attributes));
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

    private byte[] readIgnoreFile(String path) throws IOException {
        Path file;
        try {
            file = root.resolve(path);
        } catch (InvalidPathException e) {
            throw new IOException("The folder's name is not valid in this system's encoding", e);
        }
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return new byte[0];
        }
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            return in.readNBytes(Selector.IGNORE_FILE_BYTES);
        }
    }

    private static String idOf(String path, boolean folder) {
        return folder ? path + "/" : path;
    }

    private static BasicFileAttributes attributesOf(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
    }
}
