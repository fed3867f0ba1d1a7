package dev.freshet.connectors.git;

import static java.util.Objects.requireNonNull;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.schemas.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.jgit.internal.storage.dfs.DfsRepositoryDescription;
import org.eclipse.jgit.internal.storage.dfs.InMemoryRepository;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.ObjectWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.transport.FetchConnection;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.TagOpt;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FileUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bare clone of a remote's chosen branches. It is only a cache: when lost or damaged it is made again. Nothing is
 * checked out, so no hook, filter or submodule ever runs, and it does not record the remote's address.
 */
final class Mirror implements ObjectStore {
    private static final Logger log = LoggerFactory.getLogger(Mirror.class);
    private static final String REFS = "refs/mirror/";
    /** What a new clone cannot read either is wrong at the remote, and must not be downloaded again and again. */
    private static final Duration TRUST_AFTER_HEALING = Duration.ofHours(1);

    private final Remote remote;
    private final Path folder;
    private @Nullable Repository clone;
    private boolean damaged;
    private Instant trustedUntil = Instant.EPOCH;

    Mirror(Remote remote, Path cacheFolder) {
        this.remote = remote;
        this.folder = cacheFolder.resolve("clone-v1");
    }

    @Override
    public synchronized SortedMap<String, ObjectId> update(Branches branches) throws IOException {
        SortedMap<String, Ref> wanted = advertised(branches, open());
        try {
            return fetch(wanted);
        } catch (IOException | RuntimeException e) {
            // A large clone must survive a failure of the network.
            if (Thread.currentThread().isInterrupted() || (e instanceof SourceUnavailableException && isSound())) {
                throw e;
            }
            damaged = true;
            return fetch(wanted);
        }
    }

    @Override
    public Set<String> peek(Branches branches) throws IOException {
        try (Repository none = new InMemoryRepository.Builder()
                .setRepositoryDescription(new DfsRepositoryDescription())
                .setFS(FS.DETECTED)
                .build()) {
            return advertised(branches, none).keySet();
        }
    }

    private SortedMap<String, Ref> advertised(Branches branches, Repository local) throws IOException {
        return branches.choose(remote.call(local, transport -> {
            List<RefSpec> heads = List.of(new RefSpec("refs/heads/*:refs/heads/*"));
            try (FetchConnection connection = transport.openFetch(heads, Constants.HEAD)) {
                return List.copyOf(connection.getRefs());
            }
        }));
    }

    private SortedMap<String, ObjectId> fetch(SortedMap<String, Ref> wanted) throws IOException {
        Repository repository = open();
        List<RefSpec> behind = new ArrayList<>();
        for (Map.Entry<String, Ref> branch : wanted.entrySet()) {
            Ref local = repository.exactRef(refOf(branch.getKey()));
            if (local == null || !Objects.equals(branch.getValue().getObjectId(), local.getObjectId())) {
                behind.add(new RefSpec("+" + branch.getValue().getName() + ":" + refOf(branch.getKey())));
            }
        }
        if (!behind.isEmpty() && !download(repository, behind)) {
            throw new IOException("The clone in " + folder + " cannot be written");
        }
        dropOtherThan(wanted.keySet(), repository);
        SortedMap<String, ObjectId> tips = new TreeMap<>();
        for (String name : wanted.keySet()) {
            tips.put(name, requireNonNull(repository.exactRef(refOf(name))).getObjectId());
        }
        return tips;
    }

    /** False if a ref could not be moved, as when a killed process left it locked. */
    private boolean download(Repository repository, List<RefSpec> refs) throws IOException {
        return remote.call(repository, transport -> {
            transport.setTagOpt(TagOpt.NO_TAGS);
            // A thin pack builds on local objects, and would make their damage look like the remote's fault.
            transport.setFetchThin(false);
            return transport.fetch(NullProgressMonitor.INSTANCE, refs).getTrackingRefUpdates().stream()
                    .allMatch(update -> switch (update.getResult()) {
                        case NEW, FORCED, FAST_FORWARD, NO_CHANGE -> true;
                        default -> false;
                    });
        });
    }

    private static void dropOtherThan(Collection<String> branches, Repository repository) throws IOException {
        List<String> kept = branches.stream().map(Mirror::refOf).toList();
        for (Ref ref : repository.getRefDatabase().getRefsByPrefix(REFS)) {
            if (!kept.contains(ref.getName())) {
                RefUpdate update = repository.updateRef(ref.getName());
                update.setForceUpdate(true);
                update.delete();
            }
        }
    }

    /** Hashed, because {@code a} and {@code a/b}, or {@code a} and {@code A}, cannot always be files side by side. */
    private static String refOf(String branch) {
        return REFS + Hashes.of(branch);
    }

    private boolean isSound() {
        try (ObjectWalk walk = new ObjectWalk(open())) {
            for (Ref ref : open().getRefDatabase().getRefsByPrefix(REFS)) {
                walk.markStart(walk.parseAny(ref.getObjectId()));
            }
            walk.checkConnectivity();
            return true;
        } catch (IOException | RuntimeException e) {
            return false;
        }
    }

    @Override
    public synchronized <T> T read(Reading<T> reading) throws IOException {
        if (clone != null && !damaged) {
            try (ObjectReader objects = clone.newObjectReader()) {
                return reading.from(objects);
            } catch (IOException | RuntimeException e) {
                if (Thread.currentThread().isInterrupted() || Instant.now().isBefore(trustedUntil)) {
                    throw e;
                }
                trustedUntil = Instant.now().plus(TRUST_AFTER_HEALING);
                log.warn("The clone in {} is damaged: {}", folder, e.getClass().getName());
                damaged = true;
            }
        }
        throw new SourceUnavailableException("The cached clone is damaged, and will be fetched again");
    }

    private Repository open() throws IOException {
        if (clone != null && !damaged && Files.isDirectory(folder.resolve(Constants.OBJECTS))) {
            return clone;
        }
        closeClone();
        Repository opened = damaged ? null : openExisting();
        clone = opened == null ? create() : opened;
        damaged = false;
        return clone;
    }

    private @Nullable Repository openExisting() {
        try {
            return builder().setMustExist(true).build();
        } catch (IOException | RuntimeException absentOrDamaged) {
            return null;
        }
    }

    private Repository create() throws IOException {
        FileUtils.delete(folder.toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
        Repository created = builder().build();
        created.create(true);
        // Repacking then ends within the fetch that began it, and never runs beside a read.
        created.getConfig().setBoolean("gc", null, "autoDetach", false);
        created.getConfig().save();
        return created;
    }

    private FileRepositoryBuilder builder() {
        return new FileRepositoryBuilder().setGitDir(folder.toFile()).setBare();
    }

    private void closeClone() {
        if (clone != null) {
            clone.close();
            clone = null;
        }
    }

    @Override
    public synchronized void close() {
        closeClone();
        remote.access().close();
    }
}
