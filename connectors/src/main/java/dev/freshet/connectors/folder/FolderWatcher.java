package dev.freshet.connectors.folder;

import dev.freshet.backbone.concurrent.Loop;
import dev.freshet.backbone.concurrent.Threads;
import dev.freshet.connectors.Hints;
import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryWatcher;
import io.methvin.watcher.visitor.FileTreeVisitor;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the operating system's file events into hints. Without it, changes are still found by the next scan. */
final class FolderWatcher implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(FolderWatcher.class);

    private final Folder folder;
    private final Hints hints;
    private final Loop rootCheck;
    private @Nullable DirectoryWatcher watcher;
    private String watchedIdentity = "";
    private @Nullable String seenIdentity;

    FolderWatcher(Folder folder, Hints hints) {
        this.folder = folder;
        this.hints = hints;
        this.rootCheck = new Loop("folder-root", this::checkRoot).start();
    }

    /** Watches this root from now on, unless it already does. */
    synchronized void follow(Path root) throws IOException {
        String identity = root + Mounts.identityOf(root);
        DirectoryWatcher current = watcher;
        if (identity.equals(watchedIdentity) && (current == null || !current.isClosed())) {
            return;
        }
        stopWatching();
        watchedIdentity = identity;
        DirectoryWatcher started = DirectoryWatcher.builder()
                .path(root)
                .fileHashing(false)
                .fileTreeVisitor((start, onFolder, onFile) -> walk(root, start, onFolder, onFile))
                .listener(event -> hint(root, event))
                .build();
        watcher = started;
        CompletableFuture<Void> unused = started.watchAsync(
                        work -> Threads.daemon("folder-watch").newThread(work).start())
                .whenComplete((ended, error) -> {
                    if (error != null) {
                        log.warn(
                                "Cannot watch {}, so its changes are found only by polling: {}",
                                root,
                                error.toString());
                    }
                });
    }

    private void walk(Path root, Path start, FileTreeVisitor.Callback onFolder, FileTreeVisitor.Callback onFile)
            throws IOException {
        Files.walkFileTree(start, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes)
                    throws IOException {
                if (!directory.equals(root) && !folder.entersFolder(directory)) {
                    return FileVisitResult.SKIP_SUBTREE;
                }
                onFolder.call(directory);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                onFile.call(file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException listedByTheScan) {
                return FileVisitResult.CONTINUE;
            }
        });
    }

    private void hint(Path root, DirectoryChangeEvent event) {
        if (event.eventType() == DirectoryChangeEvent.EventType.OVERFLOW) {
            hints.rescan();
            return;
        }
        String id = Folder.idOf(root, event.path());
        if (event.isDirectory()) {
            // A folder that is moved away reports none of its files.
            if (event.eventType() == DirectoryChangeEvent.EventType.DELETE) {
                hints.changedUnder(id + "/");
            }
        } else if (folder.takesFile(id)) {
            hints.changed(id);
        }
    }

    /** No event tells that the root itself was unmounted, moved or replaced. */
    private Duration checkRoot() {
        String identity;
        try {
            identity = Mounts.identityOf(folder.realRoot());
        } catch (IOException e) {
            identity = "missing";
        }
        if (seenIdentity != null && !identity.equals(seenIdentity)) {
            hints.rescan();
        }
        seenIdentity = identity;
        return Duration.ofMillis(500);
    }

    private synchronized void stopWatching() {
        try {
            if (watcher != null) {
                watcher.close();
            }
        } catch (IOException e) {
            log.debug("Could not close a folder watch", e);
        }
        watcher = null;
    }

    @Override
    public void close() {
        rootCheck.close();
        stopWatching();
    }
}
