package dev.freshet.connectors.folder;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.Hints;
import dev.freshet.connectors.Item;
import dev.freshet.connectors.Scan;
import dev.freshet.connectors.Source;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.select.FileNames;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows a folder. Every start reads every file, so whatever changed meanwhile is found by its checksum. */
final class FolderSource implements Source {
    private record Checksum(FileStamp stamp, String value) {}

    private final Folder folder;
    private final Optional<URI> baseUrl;
    private final Extractor extractor;
    private final Readers readers;
    private final Map<String, Checksum> checksums = new ConcurrentHashMap<>();
    private volatile @Nullable Mounts mounts;
    private volatile @Nullable FolderWatcher watcher;

    FolderSource(Folder folder, Optional<URI> baseUrl, SourceContext context) {
        this.folder = folder;
        this.baseUrl = baseUrl;
        this.extractor = context.extractor();
        this.readers = context.fixedReaders().orElse(Readers.everyone());
    }

    @Override
    public void watch(Hints hints) {
        watcher = new FolderWatcher(folder, hints);
    }

    /** A folder has no list of changes, so every scan walks all of it. */
    @Override
    public void scan(Scan scan) throws IOException {
        Mounts before = Mounts.parse(scan.checkpoint());
        mounts = before;
        FolderWalker tree = folder.open();
        before.verify(tree);
        FolderWatcher watching = watcher;
        if (watching != null) {
            // First the watch and then the walk, so that no change falls between them.
            watching.follow(tree);
        }
        Mounts found = new Mounts(new TreeMap<>());
        tree.walk(tree.root(), entry -> {
            if (entry instanceof FolderEntry.Entered entered) {
                found.note(tree, entered.folder());
            }
            Optional<Item> item = itemOf(entry);
            if (item.isPresent()) {
                scan.offer(item.get());
            }
        });
        scan.listedEverything();
        scan.saveCheckpoint(found.toCheckpoint());
        mounts = found;
    }

    @Override
    public Optional<Item> fetch(String id) throws IOException {
        Optional<Item> item = folder.open().find(id).flatMap(this::itemOf);
        if (item.isEmpty()) {
            checksums.remove(id);
            Mounts known = mounts;
            if (known == null) {
                throw new SourceUnavailableException("The folder has not been scanned yet");
            }
            known.verify(folder.open());
        }
        return item;
    }

    @Override
    public List<Check> check() throws IOException {
        return List.of(Check.passed("folder", folder.realRoot() + " can be read"));
    }

    @Override
    public boolean isTrulyEmpty() throws IOException {
        Mounts known = mounts;
        return known != null && known.knowsRoot(folder.realRoot());
    }

    private Optional<Item> itemOf(FolderEntry entry) {
        if (entry instanceof FolderEntry.Chosen chosen) {
            return itemOfFile(chosen.id(), chosen.file());
        }
        if (entry instanceof FolderEntry.Skipped skipped) {
            return Optional.of(Item.skipped(skipped.id(), skipped.reason()));
        }
        return entry instanceof FolderEntry.Failed failure
                ? Optional.of(failed(failure.id(), failure.error()))
                : Optional.empty();
    }

    private Optional<Item> itemOfFile(String id, Path file) {
        try {
            FileStamp stamp = FileStamp.of(file);
            if (stamp.size() > Limits.FILE_BYTES) {
                String cause = "The file is %d bytes; the limit is %d".formatted(stamp.size(), Limits.FILE_BYTES);
                return Optional.of(new Item(id, readers, cause, () -> {
                    throw UnreadableException.unusable(cause);
                }));
            }
            String name = FileNames.readable(id);
            String url = urlOf(id, file);
            String checksum = checksumOf(id, file, stamp);
            String version = Hashes.ofParts(List.of(
                    checksum,
                    stamp.modified().toString(),
                    url,
                    folder.selection().extractVersion()));
            return Optional.of(new Item(id, readers, version, extractor.isSlow(name, stamp.size()), () -> {
                byte[] bytes = read(file);
                if (!Hashes.of(bytes).equals(checksum)) {
                    throw new IOException("The file is still being written");
                }
                return folder.selection().extract(name, bytes).url(url).updatedAt(stamp.modified());
            }));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(failed(id, e));
        }
    }

    private Item failed(String id, IOException error) {
        return new Item(id, readers, null, () -> {
            throw error;
        });
    }

    private String checksumOf(String id, Path file, FileStamp stamp) throws IOException {
        Checksum known = checksums.get(id);
        if (known != null && known.stamp().equals(stamp)) {
            return known.value();
        }
        boolean settled = stamp.isSettled();
        String value = Hashes.of(read(file));
        if (settled) {
            checksums.put(id, new Checksum(stamp, value));
        }
        return value;
    }

    private static byte[] read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            return in.readNBytes(Limits.FILE_BYTES);
        }
    }

    private String urlOf(String id, Path file) {
        String path = FileNames.percentEncode(FileNames.bytesOf(id));
        return baseUrl.map(base -> base.toString().replaceFirst("/*$", "/") + path)
                .orElseGet(() -> file.toUri().toString());
    }

    @Override
    public void close() {
        FolderWatcher watching = watcher;
        if (watching != null) {
            watching.close();
        }
    }
}
