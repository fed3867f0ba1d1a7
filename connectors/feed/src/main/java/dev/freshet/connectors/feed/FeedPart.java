package dev.freshet.connectors.feed;

import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Part;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.remote.Access;
import dev.freshet.connectors.remote.CompositeSource;
import dev.freshet.connectors.remote.Pager;
import dev.freshet.connectors.remote.RefusedException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One feed as a part. Its position and its listing's place are stored, and its tree of folders is not. */
final class FeedPart implements Part {
    private static final int MOST_FAILURES_IN_A_ROW = 5;

    private final Sharing sharing;
    private final Access access;
    private final Hints hints;
    private final FolderHierarchy tree = new FolderHierarchy();
    private final Pager pager = new Pager(Feed.PAGE_SIZE);
    private volatile Feed feed;
    private volatile int pollEvery = 1;
    /** Whether the tree has every file that is published. */
    private volatile boolean treeIsWhole;

    private volatile boolean listedFromStart;
    private volatile boolean refused;
    private int failuresInARow;

    FeedPart(Feed feed, Sharing sharing, Access access, Hints hints) {
        this.feed = feed;
        this.sharing = sharing;
        this.access = access;
        this.hints = hints;
    }

    /** The same place, as it has been found again. */
    FeedPart refresh(Feed feed, int pollEvery) {
        this.feed = feed;
        this.pollEvery = pollEvery;
        return this;
    }

    @Override
    public String id() {
        return feed.id();
    }

    @Override
    public String name() {
        return CompositeSource.problemId("places/" + feed.name());
    }

    @Override
    public int pollEvery() {
        return pollEvery;
    }

    @Override
    public boolean pollsSeeReaders() {
        return feed.canPush();
    }

    @Override
    public void poll(Scan scan) throws IOException {
        try {
            Optional<String> position = scan.checkpoint();
            Optional<String> next = position.isEmpty() ? Optional.empty() : follow(position.get(), scan);
            scan.saveCheckpoint(next.isPresent() ? next.get() : feed.position());
            if ((position.isPresent() && next.isEmpty()) || refused) {
                hints.rescan(id());
            }
            refused = false;
            access.resolve("places/" + id());
        } catch (RefusedException e) {
            abandon(scan, e);
        }
    }

    private Optional<String> follow(String position, Scan scan) throws IOException {
        Set<String> changed = new HashSet<>();
        tree.takeAsked();
        Optional<String> next = feed.changes(position, tree, id -> {
            changed.add(id);
            hints.changed(id);
        });
        Set<String> folders = tree.takeAsked();
        if (!folders.isEmpty()) {
            feed.container().ifPresent(hints::groupChanged);
        }
        if (!treeIsWhole && !(changed.isEmpty() && folders.isEmpty())) {
            List<String> known = scan.knownIdsOfPart();
            // What is no known file may be a folder that was deleted.
            if (!known.isEmpty() && !(folders.isEmpty() && Set.copyOf(known).containsAll(changed))) {
                outline(folders, known);
            }
        }
        return next;
    }

    /** After a restart, finds what lies in the folders that have changed, without asking about any single file. */
    private void outline(Set<String> folders, List<String> known) throws IOException {
        FolderHierarchy outline = new FolderHierarchy();
        pager.<SharedFile>follow(
                slot -> new Pager.Page<>(List.of(), feed.list(slot, outline).next()), "", page -> {});
        known.stream().filter(id -> !outline.contains(id)).forEach(hints::changed);
        outline.filesUnder(folders).forEach(hints::changed);
        tree.adopt(outline);
        treeIsWhole = true;
    }

    @Override
    public void list(Scan scan) throws IOException {
        String from = scan.checkpoint().orElse("");
        if (from.isEmpty()) {
            tree.beginListing();
            listedFromStart = true;
        }
        failuresInARow = 0;
        try {
            pager.<SharedFile>follow(
                    slot -> {
                        Feed.ChangePage page = feed.list(slot, tree);
                        return new Pager.Page<>(page.files(), page.next());
                    },
                    from,
                    page -> {
                        for (SharedFile file : page.entries()) {
                            offer(file, scan);
                        }
                        scan.saveCheckpoint(page.next());
                    });
        } catch (RefusedException e) {
            abandon(scan, e);
            return;
        }
        tree.endListing().forEach(hints::changed);
        treeIsWhole |= listedFromStart;
    }

    /** A file that fails alone is left to the runtime, which lists it and tries it again. */
    private void offer(SharedFile file, Scan scan) throws IOException {
        try {
            scan.offer(sharing.itemOf(file));
            failuresInARow = 0;
        } catch (SourceUnavailableException e) {
            if (!e.isOnlySuspected() || ++failuresInARow == MOST_FAILURES_IN_A_ROW) {
                throw e;
            }
            hints.changed(file.id());
        }
    }

    /** Whatever shut us out may have shut out the place's readers too. */
    private void abandon(Scan scan, RefusedException cause) {
        access.report("places/" + id(), feed.name() + " cannot be read: " + cause.getMessage());
        if (!refused) {
            scan.knownIdsOfPart().forEach(hints::changed);
        }
        refused = true;
    }
}
