package dev.freshet.connectors.git;

import dev.freshet.connectors.SourceUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.jspecify.annotations.Nullable;

/** A repository on this machine, bare or not. It is read in place and never written to. */
final class LocalStore implements ObjectStore {
    private final Path folder;
    private @Nullable Repository repository;

    LocalStore(Path folder) {
        this.folder = folder;
    }

    @Override
    public synchronized SortedMap<String, ObjectId> update(Branches branches) throws IOException {
        // Opened afresh, because its owner may have replaced it.
        close();
        SortedMap<String, ObjectId> tips = new TreeMap<>();
        branches.choose(open().getRefDatabase().getRefs()).forEach((name, ref) -> tips.put(name, ref.getObjectId()));
        return tips;
    }

    @Override
    public synchronized <T> T read(Reading<T> reading) throws IOException {
        try (ObjectReader objects = open().newObjectReader()) {
            return reading.from(objects);
        }
    }

    private Repository open() throws SourceUnavailableException {
        if (repository == null) {
            FileRepositoryBuilder builder = new FileRepositoryBuilder().setMustExist(true);
            try {
                repository = Files.exists(folder.resolve(Constants.DOT_GIT))
                        ? builder.setWorkTree(folder.toFile()).build()
                        : builder.setGitDir(folder.toFile()).build();
            } catch (IOException | IllegalArgumentException e) {
                throw new SourceUnavailableException(folder
                        + " is missing, or is not the top of a git repository that can be read. Nothing was deleted");
            }
        }
        return repository;
    }

    @Override
    public synchronized void close() {
        if (repository != null) {
            repository.close();
            repository = null;
        }
    }
}
