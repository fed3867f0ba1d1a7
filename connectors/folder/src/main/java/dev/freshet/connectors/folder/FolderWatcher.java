package dev.freshet.connectors.folder;

import dev.freshet.concurrent.Loop;
import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.Hints;
import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryWatcher;
import io.methvin.watcher.visitor.FileTreeVisitor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the operating system's file events into hints. Without it, changes are still found by the next scan. */
final class FolderWatcher implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(FolderWatcher.class);

    private final Folder folder;
    private final Hints hints;
    private final Loop rootCheck;
    private final AtomicBoolean rulesChanged = new AtomicBoolean();
    private volatile boolean watchIsStale;
    private @Nullable DirectoryWatcher watcher;
    private String watchedIdentity = "";
    private @Nullable String seenIdentity;

    FolderWatcher(Folder folder, Hints hints) {
        this.folder = folder;
        this.hints = hints;
        this.rootCheck = new Loop("folder-root", this::checkRoot).start();
    }

    /** Watches this root from now on, unless it already does so under the same .gitignore files. */
    synchronized void follow(FolderWalker tree) throws IOException {
        Path root = tree.root();
        String identity = root + Mounts.identityOf(root);
        DirectoryWatcher current = watcher;
        if (!watchIsStale && identity.equals(watchedIdentity) && (current == null || !current.isClosed())) {
            return;
        }
        watchIsStale = false;
        stopWatching();
        watchedIdentity = identity;
        DirectoryWatcher started = DirectoryWatcher.builder()
                .path(root)
                .fileHashing(false)
                .fileTreeVisitor((start, onFolder, onFile) -> walk(tree, start, onFolder, onFile))
                .listener(event -> hint(tree, event))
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

    private void walk(FolderWalker tree, Path start, FileTreeVisitor.Callback onFolder, FileTreeVisitor.Callback onFile)
            throws IOException {
        tree.walk(start, entry -> {
            if (entry instanceof FolderEntry.Entered entered) {
                onFolder.call(entered.folder());
            } else if (entry instanceof FolderEntry.Chosen chosen) {
                onFile.call(chosen.file());
            } else if (entry instanceof FolderEntry.Skipped skipped
                    && folder.selection().dependsOn(skipped.id())) {
                // The library reports changes only to files that it has been told of.
                onFile.call(tree.resolve(skipped.id()));
            }
        });
    }

    private void hint(FolderWalker tree, DirectoryChangeEvent event) {
        if (event.eventType() == DirectoryChangeEvent.EventType.OVERFLOW) {
            rulesChanged.set(true);
            hints.rescan();
            return;
        }
        String id = tree.pathOf(event.path());
        if (folder.selection().dependsOn(id)) {
            rulesChanged.set(true);
        }
        if (event.isDirectory()) {
            // A folder that is moved away reports none of its files.
            if (event.eventType() == DirectoryChangeEvent.EventType.DELETE) {
                hints.changedUnder(id + "/");
            }
        } else if (tree.wouldChoose(id)) {
            // A busy log that is left out must not spend the budget for live edits. Scans list such files.
            hints.changed(id);
        }
    }

    /** No event tells that the root itself was unmounted, moved or replaced. */
    private Duration checkRoot() {
        // Not at the event itself, when the .gitignore may be half-written and the scan would take what it hides.
        if (rulesChanged.getAndSet(false)) {
            watchIsStale = true;
            hints.rescan();
        }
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
