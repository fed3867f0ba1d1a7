package dev.freshet.index.lucene;

import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.segment;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.avro.DocumentHead;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is on disk, and what happens when that goes wrong. */
class LuceneFilesTest extends IndexFixture {
    @TempDir
    Path parent;

    @Override
    protected SearchIndex open() {
        return LuceneIndex.open(folder());
    }

    private Path folder() {
        return parent.resolve("index");
    }

    @Test
    void shouldNotCommitOnClose() {
        store(passage("committed", "walrus"));
        index.commit(Map.of(0, bookmark(1)));
        store(passage("applied", "walrus"));

        reopen();

        assertThat(byKeyword("walrus", ALL)).containsExactly("committed");
    }

    @Test
    void shouldPurgeDeletedAndReplacedTextFromItsFiles() throws IOException {
        Sample deleted = passage("deleted", "The password is xyzzyplugh").vector(EAST);
        List<Sample> samples = new ArrayList<>(List.of(deleted, segment("edited", "Salary: qwfpgjluy")));
        IntStream.range(0, 500)
                .forEach(i -> samples.add(passage("d" + i, "walrus").vector(NORTH)));
        store(samples);
        index.apply(List.of(deleted.deletion(), segment("edited", "Redacted").upsert()));
        index.commit(Map.of(0, bookmark(9)));
        assertThat(bytesOnDisk()).contains("xyzzyplugh", "qwfpgjluy");

        index.purge();

        assertThat(bytesOnDisk()).contains("Redacted").doesNotContain("yzzyplugh", "qwfpgjluy");
        assertThat(index.bookmarks()).isEqualTo(Map.of(0, bookmark(9)));
        assertThat(index.searchVector(NORTH, ALL, 1000)).hasSize(500);
    }

    @Test
    void shouldPurgeWhileWritesAndMergesGoOn() {
        AtomicBoolean writing = new AtomicBoolean(true);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; writing.get(); i++) {
                store(passage("d" + i % 100, "walrus").ordinal(i));
            }
        });
        try {
            for (int round = 0; round < 10; round++) {
                Sample secret = passage("secret", "xyzzyplugh");
                store(secret, passage("neighbour" + round, "seal"));
                index.apply(List.of(secret.deletion()));

                index.purge();

                // Files come and go while they are being read.
                await().pollDelay(Duration.ZERO)
                        .ignoreException(NoSuchFileException.class)
                        .until(() -> !bytesOnDisk().contains("xyzzyplugh"));
            }
        } finally {
            writing.set(false);
            writer.join();
        }
        assertThat(index.searchKeyword("seal", ALL, 100)).hasSize(10);
    }

    @ParameterizedTest
    @CsvSource({"segments_, flip", "segments_, empty", ".si, flip", ".cfs, flip", ".cfs, empty", ".cfs, delete"})
    void shouldStartEmptyWhenAFileIsDamaged(String name, String damage) throws IOException {
        store(passage("a", "walrus").vector(EAST));
        index.commit(Map.of(0, bookmark(1)));
        index.close();
        Path notes = Files.writeString(folder().resolve("notes.txt"), "not ours");
        Path file = files().stream()
                .filter(path -> path.getFileName().toString().contains(name))
                .findFirst()
                .orElseThrow();
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        switch (damage) {
            case "flip" -> Files.write(file, bytes);
            case "empty" -> Files.write(file, new byte[0]);
            default -> Files.delete(file);
        }

        index = open();

        assertThat(index.bookmarks()).isEmpty();
        store(passage("b", "walrus"));
        assertThat(byKeyword("walrus", ALL)).containsExactly("b");
        assertThat(notes).exists();
    }

    @Test
    void shouldRefuseANewerFormatAndLeaveItAlone() throws IOException {
        index.close();
        try (Directory directory = FSDirectory.open(folder());
                IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
            writer.setLiveCommitData(Map.of(CommitData.FORMAT_KEY, "3").entrySet());
        }
        List<Path> before = files();

        assertThatThrownBy(this::open)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("format 3", "format 2", folder().toString());
        assertThat(files()).isEqualTo(before);
    }

    @Test
    void shouldRefuseAFolderThatIsInUse() {
        assertThatThrownBy(this::open)
                .isInstanceOf(IndexUnavailableException.class)
                .hasMessageContaining("in use");
    }

    @Test
    void shouldFallBackToItsLastCommitWithoutShowingWhatWasDeletedSince() throws IOException {
        Sample deleted = passage("deleted", "walrus");
        store(passage("kept", "walrus"), deleted);
        index.commit(Map.of(0, bookmark(2)));
        index.apply(List.of(deleted.deletion(), passage("lost", "walrus").upsert()));

        Path away = takeFolderAway();
        assertThatThrownBy(() -> store(passage("new", "walrus"))).isInstanceOf(IndexUnavailableException.class);
        assertThatThrownBy(index::ping).isInstanceOf(IndexUnavailableException.class);
        putFolderBack(away);

        assertThat(index.bookmarks()).isEqualTo(Map.of(0, bookmark(2)));
        assertThat(byKeyword("walrus", ALL)).containsExactly("kept");
        store(passage("new", "walrus"));
        assertThat(byKeyword("walrus", ALL)).containsExactlyInAnyOrder("kept", "new");
    }

    @Test
    void shouldFallBackWithoutLosingRewrittenRowsOrTheHeadThatWithdrewThem() throws IOException {
        Sample withdrawn = passage("withdrawn", "walrus");
        store(withdrawn);
        index.commit(Map.of(0, bookmark(1)));
        DocumentHead head = DocumentHead.newBuilder()
                .setDocument(withdrawn.document().toString())
                .setVersion(1)
                .setAccessList(Sample.BOARD)
                .build();
        index.apply(List.of(
                new SearchIndex.Change(ChunkKey.ofHead(withdrawn.document().hash()), 0, null, head)));
        assertThat(index.rewriter().step(Set.of(0))).isZero();

        Path away = takeFolderAway();
        assertThatThrownBy(() -> store(passage("new", "walrus"))).isInstanceOf(IndexUnavailableException.class);
        putFolderBack(away);

        assertThat(byKeyword("walrus", readerOf(Sample.STAFF))).isEmpty();
        assertThat(byKeyword("walrus", readerOf(Sample.BOARD))).containsExactly("withdrawn");
    }

    @Test
    void shouldNotMoveABookmarkPastChangesThatAnotherThreadsFailureLost() throws IOException {
        Sample deleted = passage("deleted", "walrus");
        List<Sample> samples = new ArrayList<>(List.of(deleted));
        IntStream.range(0, 50).forEach(i -> samples.add(passage("d" + i, "seal")));
        store(samples);
        index.apply(List.of(deleted.deletion()));
        Path away = takeFolderAway();
        assertThatThrownBy(index::purge).isInstanceOf(IndexUnavailableException.class);
        putFolderBack(away);
        index.ping();

        assertThatThrownBy(() -> index.commit(Map.of(0, bookmark(52)))).isInstanceOf(IndexUnavailableException.class);

        assertThat(index.bookmarks()).isEmpty();
        assertThat(store(samples)).isEmpty();
    }

    @Test
    void shouldGoOnAfterAnInterruptedReaderLetsGoOfOldFiles() {
        Sample old = passage("old", "walrus").vector(EAST);
        store(old);

        index.forEach(0, entry -> {
            index.apply(List.of(
                    old.deletion(), passage("new", "walrus").vector(EAST).upsert()));
            Thread.currentThread().interrupt();
        });
        List<String> foundWhileInterrupted = byVector(EAST, ALL);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(foundWhileInterrupted).containsExactly("new");
        store(passage("later", "walrus"));
        index.commit(Map.of());
        assertThat(byKeyword("walrus", ALL)).containsExactlyInAnyOrder("new", "later");
    }

    @Test
    void shouldLeaveNoFolderAfterADrop() {
        store(passage("a", "walrus"));
        index.commit(Map.of());

        index.drop();

        assertThat(folder()).doesNotExist();
    }

    /** With a file in its place every write fails, even for root. */
    private Path takeFolderAway() throws IOException {
        Path away = Files.move(folder(), parent.resolve("away"));
        Files.createFile(folder());
        return away;
    }

    private void putFolderBack(Path away) throws IOException {
        Files.delete(folder());
        Files.move(away, folder());
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder())) {
            return files.sorted().toList();
        }
    }

    private String bytesOnDisk() throws IOException {
        StringBuilder all = new StringBuilder();
        for (Path file : files()) {
            all.append(Files.readString(file, ISO_8859_1));
        }
        return all.toString();
    }
}
