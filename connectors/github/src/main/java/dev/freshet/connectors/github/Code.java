package dev.freshet.connectors.github;

import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.git.GitLinks;
import dev.freshet.connectors.git.GitRepository;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Each repository's files and commits, through a git mirror, which costs nothing of the API's quota. Thread-safe. */
final class Code implements AutoCloseable {
    static final String KIND = "git";

    private record Mirrored(String name, GitRepository git) {}

    private final GitHubSettings settings;
    private final Path cache;
    private final Map<Long, Mirrored> mirrors = new ConcurrentHashMap<>();

    Code(GitHubSettings settings, Path cache) {
        this.settings = settings;
        this.cache = cache;
    }

    /** Whether a scan would report only what has changed. */
    boolean isOpen(Repository repository) {
        Mirrored mirror = mirrors.get(repository.id());
        return mirror != null && mirror.git().hasBeenRead();
    }

    void list(Repository repository, Scan scan) throws IOException {
        mirrorOf(repository).git().scan(scan, repository.readers());
    }

    private synchronized Mirrored mirrorOf(Repository repository) {
        Mirrored mirror = mirrors.get(repository.id());
        if (mirror == null || !mirror.name().equals(repository.name())) {
            close(repository.id());
            // From the configured site, not from the API's answer, since the token goes there.
            URI page = URI.create(settings.site() + "/" + repository.name());
            GitRepository.Naming naming = new GitRepository.Naming(
                    Repository.itemId(repository.id(), KIND, ""), repository.name(), GitLinks.github(page));
            mirror = new Mirrored(
                    repository.name(),
                    GitRepository.mirror(
                            URI.create(page + ".git"),
                            () -> Optional.of(settings.token()),
                            cache.resolve(String.valueOf(repository.id())),
                            naming,
                            settings.code()));
            mirrors.put(repository.id(), mirror);
        }
        return mirror;
    }

    Optional<Item> fetch(Repository repository, String id) throws IOException {
        Mirrored mirror = mirrors.get(repository.id());
        try {
            if (mirror != null) {
                return mirror.git().fetch(id, repository.readers());
            }
        } catch (SourceUnavailableException e) {
            // One repository is not the whole source.
            throw new IOException(e.getMessage(), e);
        }
        throw new IOException("The repository has not been fetched yet");
    }

    /** Deletes the mirrors of all other repositories. */
    void keepOnly(Set<Long> repositories) throws IOException {
        if (!Files.isDirectory(cache)) {
            return;
        }
        try (Stream<Path> folders = Files.list(cache)) {
            for (Path folder : folders.toList()) {
                String name = folder.getFileName().toString();
                if (name.matches("\\d{1,18}") && !repositories.contains(Long.valueOf(name))) {
                    close(Long.parseLong(name));
                    FileSystemUtils.deleteRecursively(folder);
                }
            }
        }
    }

    private void close(long repository) {
        Optional.ofNullable(mirrors.remove(repository))
                .ifPresent(mirror -> mirror.git().close());
    }

    @Override
    public void close() {
        List.copyOf(mirrors.keySet()).forEach(this::close);
    }
}
