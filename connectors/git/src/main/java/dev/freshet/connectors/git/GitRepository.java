package dev.freshet.connectors.git;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * One repository's files and commits as items, for any source that has repositories. After the id prefix, a file's id
 * is {@code BRANCH:PATH} and a commit's is {@code commit/SHA}.
 *
 * <p>A scan reports the difference between the trees that it last reported and today's, so it does not matter how a
 * branch moved. It needs no checkpoint: a source's first scan is a full one, in which versions spare the loading.
 */
public final class GitRepository implements AutoCloseable {
    static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(30);

    /** Asked before each exchange, so it may renew a token that expires. */
    public interface Token {
        Optional<Secret> get() throws IOException;
    }

    /**
     * @param idPrefix starts the id of each of its items
     * @param name the value of their {@code repository} metadata
     */
    public record Naming(String idPrefix, String name, GitLinks links) {}

    private final ObjectStore store;
    private final String idPrefix;
    private final GitContents contents;
    private final GitItems items;
    private Map<String, Branch> branches = Map.of();
    private volatile @Nullable Map<String, GitItemId> things;
    /** Ids that have changed, and that no scan has yet reported to its end. */
    private final Set<String> unreported = new TreeSet<>();

    private volatile @Nullable Readers lastReaders;

    GitRepository(ObjectStore store, Naming naming, GitContents contents) {
        OwnConfiguration.install();
        this.store = store;
        this.idPrefix = naming.idPrefix();
        this.contents = contents;
        this.items = new GitItems(naming.name(), store, contents, naming.links());
    }

    /** Mirrors a repository over HTTP, into a cache folder that no other uses. Nothing is fetched before a scan. */
    public static GitRepository mirror(URI url, Token token, Path cacheFolder, Naming naming, GitContents contents) {
        Remote remote = new Remote(
                Address.parse(url.toString()), new HttpAccess(url, Address.DEFAULT_USERNAME, token), DEFAULT_TIMEOUT);
        return new GitRepository(new Mirror(remote, cacheFolder), naming, contents);
    }

    /**
     * Fetches, and reports what changed or, in a full scan, everything. Calling {@link Scan#listedEverything} is left to
     * the caller. A poll may run during a full scan.
     */
    public void scan(Scan scan, Readers readers) throws IOException {
        List<String> ids = takeUnreported(scan.isFull(), readers);
        try {
            for (String id : ids) {
                GitItemId itemId = requireNonNull(things).get(id);
                if (itemId == null) {
                    scan.delete(id);
                } else {
                    scan.offer(items.itemOf(id, itemId, requireNonNull(lastReaders)));
                }
            }
        } catch (IOException | RuntimeException e) {
            synchronized (this) {
                unreported.addAll(ids);
            }
            throw e;
        }
    }

    List<Check> check() throws IOException {
        Set<String> found = store.peek(contents.branches());
        List<Check> checks = new ArrayList<>(
                List.of(Check.passed("repository", "It can be read, and has " + String.join(", ", found))));
        contents.branches()
                .missingFrom(found)
                .forEach(name -> checks.add(Check.failed("branches", "The repository has no branch " + name)));
        return checks;
    }

    public boolean hasBeenRead() {
        return things != null;
    }

    private synchronized List<String> takeUnreported(boolean all, Readers readers) throws IOException {
        Map<String, GitItemId> now = update();
        if (all || !readers.equals(lastReaders)) {
            unreported.addAll(now.keySet());
            lastReaders = readers;
        }
        List<String> ids = List.copyOf(unreported);
        unreported.clear();
        return ids;
    }

    /** The item as the latest scan found it. Thread-safe. */
    public Optional<Item> fetch(String id, Readers readers) throws SourceUnavailableException {
        Map<String, GitItemId> known = things;
        if (known == null) {
            throw new SourceUnavailableException("The repository has not been read yet");
        }
        return Optional.ofNullable(known.get(id)).map(itemId -> items.itemOf(id, itemId, readers));
    }

    private Map<String, GitItemId> update() throws IOException {
        SortedMap<String, Branch> moved = new TreeMap<>();
        boolean same = true;
        for (Map.Entry<String, ObjectId> tip : store.update(contents.branches()).entrySet()) {
            Branch old = branches.getOrDefault(tip.getKey(), Branch.NONE);
            moved.put(
                    tip.getKey(), store.read(objects -> old.movedTo(tip.getValue(), tip.getKey(), contents, objects)));
            same &= old.tip().equals(tip.getValue());
        }
        Map<String, GitItemId> before = things;
        if (before != null && same && moved.size() == branches.size()) {
            return before;
        }
        Map<String, GitItemId> now = thingsOf(moved);
        if (before != null) {
            Set<String> ids = new HashSet<>(before.keySet());
            ids.addAll(now.keySet());
            ids.stream()
                    .filter(id ->
                            !now.containsKey(id) || !requireNonNull(now.get(id)).equals(before.get(id)))
                    .forEach(unreported::add);
        }
        branches = moved;
        things = now;
        return now;
    }

    private Map<String, GitItemId> thingsOf(SortedMap<String, Branch> current) {
        Map<String, GitItemId> found = new HashMap<>();
        Map<ObjectId, List<String>> commits = new LinkedHashMap<>();
        current.forEach((name, branch) -> {
            branch.files().forEach((path, file) -> put(found, name + ":" + path, file));
            branch.skipped().forEach((path, reason) -> put(found, name + ":" + path, new GitItemId.Skipped(reason)));
            branch.commits()
                    .forEach(id -> commits.computeIfAbsent(id, unused -> new ArrayList<>())
                            .add(name));
        });
        commits.forEach((id, names) -> put(found, "commit/" + id.name(), new GitItemId.Commit(id, names)));
        contents.branches()
                .missingFrom(current.keySet())
                .forEach(name -> put(found, name + ":", new GitItemId.MissingBranch(name)));
        return found;
    }

    private void put(Map<String, GitItemId> found, String localId, GitItemId itemId) {
        String id = idPrefix + localId;
        if (Limits.utf8Length(id) <= Limits.ID_BYTES) {
            found.put(id, itemId);
        } else {
            found.putIfAbsent(
                    Limits.cut(id, Limits.ID_BYTES),
                    new GitItemId.Skipped("Its id is longer than " + Limits.ID_BYTES + " bytes"));
        }
    }

    @Override
    public void close() {
        store.close();
    }
}
