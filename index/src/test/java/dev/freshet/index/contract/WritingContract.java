package dev.freshet.index.contract;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.segment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.SearchIndex.IndexedChunk;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Chunks;
import dev.freshet.schemas.avro.Chunk;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Changes, commits and bookmarks. */
abstract class WritingContract extends IndexFixture {

    @Test
    void shouldStartEmpty() {
        index.ping();
        index.purge();
        index.clear(0);

        assertThat(index.bookmarks()).isEmpty();
        assertThat(index.count(ALL)).isEqualTo(new Counts(0, 0));
        assertThat(byKeyword("anything", ALL)).isEmpty();
        assertThat(byVector(EAST, ALL)).isEmpty();
        assertThat(index.read(passage("a", "").document(), ALL)).isEmpty();
        assertThat(entries(0)).isEmpty();
    }

    @Test
    void shouldReturnAChunkAsItWasGivenButForItsVector() {
        Sample sample = passage("a/\"b\"\n", "Rotate the \\ key\u0000 🔑")
                .section("Keys", "Rotation")
                .with(info -> info.setTitle("Runbook")
                        .setUrl("https://example.com/a")
                        .setAuthors(List.of("Ada"))
                        .setUpdatedAt(Instant.ofEpochMilli(1234))
                        .setMetadata(Map.of("labels", List.of("x", "y"))))
                .vector(EAST);

        assertThat(store(sample)).isEmpty();

        Chunk expected = sample.withoutVector().chunk();
        assertThat(List.of(index.searchKeyword("rotate", ALL, 5), index.searchVector(EAST, ALL, 5)))
                .allSatisfy(hits -> assertThat(hits).singleElement().satisfies(hit -> {
                    assertThat(hit.key()).isEqualTo(sample.key());
                    assertThat(hit.chunk()).isEqualTo(expected);
                }));
    }

    @Test
    void shouldLetTheLastChangeToAKeyStand() {
        Sample kept = passage("kept", "walrus").vector(EAST);
        Sample gone = passage("gone", "walrus").vector(EAST);

        index.apply(List.of(
                kept.upsert(),
                gone.upsert(),
                kept.deletion(),
                gone.deletion(),
                kept.readers(BOARD).upsert()));

        assertThat(byKeyword("walrus", readerOf(BOARD))).containsExactly("kept");
        assertThat(byVector(EAST, ALL)).containsExactly("kept");
        assertThat(index.count(ALL).passages()).isEqualTo(1);
    }

    @Test
    void shouldBeUnchangedByAReplay() {
        var changes = List.of(
                passage("a", "walrus").vector(EAST).upsert(),
                segment("a", "walrus").upsert(),
                passage("never stored", "walrus").deletion());

        index.apply(changes);
        index.apply(changes);
        index.apply(List.of());

        assertThat(index.count(ALL)).isEqualTo(new Counts(1, 1));
        assertThat(byKeyword("walrus", ALL)).containsExactly("a");
        assertThat(byVector(EAST, ALL)).containsExactly("a");
    }

    @Test
    void shouldForgetAtOnceWhatIsDeletedOrWithdrawnAfterReachingDisk() {
        Sample deleted = passage("deleted", "walrus walrus").vector(EAST);
        Sample withdrawn = passage("withdrawn", "walrus walrus").vector(EAST);
        store(deleted, withdrawn, passage("kept", "a walrus on the ice").vector(NORTH));
        index.commit(Map.of(0, bookmark(3)));
        index.purge();

        index.apply(List.of(deleted.deletion(), withdrawn.readers(BOARD).upsert()));

        assertThat(ids(index.searchKeyword("walrus", readerOf(STAFF), 1))).containsExactly("kept");
        assertThat(byKeyword("walrus", ALL)).containsExactlyInAnyOrder("kept", "withdrawn");
        assertThat(byVector(EAST, readerOf(STAFF))).containsExactly("kept");
        assertThat(index.read(deleted.document(), ALL)).isEmpty();
        assertThat(index.read(withdrawn.document(), readerOf(STAFF))).isEmpty();
        assertThat(index.count(readerOf(STAFF)).passages()).isEqualTo(1);
    }

    @Test
    void shouldRemoveAChunkThatItCannotStoreAndStoreTheRest() {
        Sample sample = passage("a", "walrus").vector(EAST);
        store(sample);

        Map<ChunkKey, String> causes = store(sample.readers("x".repeat(40_000)), passage("b", "walrus"));

        assertThat(causes).containsOnlyKeys(sample.key());
        assertThat(causes.get(sample.key())).contains("access list").doesNotContain("xxx");
        assertThat(byKeyword("walrus", ALL)).containsExactly("b");
        assertThat(byVector(EAST, ALL)).isEmpty();
    }

    @Test
    void shouldStoreTheLargestChunkThatTheLimitsAllow() {
        Sample sample = passage("語".repeat(680), "語".repeat(Chunks.MAX_CHARS))
                .section("節".repeat(Chunks.MAX_SECTION_CHARS))
                .with(info -> info.setTitle("題".repeat(680))
                        .setUrl("u".repeat(4096))
                        .setMetadata(Map.of("notes", List.of("\u0001".repeat(16_000)))))
                .vector(EAST);

        assertThat(store(sample)).isEmpty();

        assertThat(byKeyword("題", ALL)).hasSize(1);
        assertThat(byVector(EAST, ALL)).hasSize(1);
        assertThat(index.read(sample.document(), ALL))
                .containsExactly(sample.withoutVector().chunk());
    }

    @Test
    void shouldReadPassagesThenSegmentsInOrderAndCountDocumentsByTheirFirstSegment() {
        store(
                segment("a", "s1").ordinal(1),
                passage("a", "p10").ordinal(10).vector(EAST),
                segment("a", "s0"),
                passage("a", "p2").ordinal(2),
                segment("empty", ""));

        assertThat(index.read(passage("a", "").document(), ALL))
                .allMatch(chunk -> chunk.getVector() == null)
                .extracting(Chunk::getText)
                .containsExactly("p2", "p10", "s0", "s1");
        assertThat(index.count(ALL)).isEqualTo(new Counts(2, 2));
    }

    @Test
    void shouldKeepChunksAndEachPartitionsBookmarkOverReopening() {
        store(passage("a", "walrus").vector(EAST));
        index.commit(Map.of(0, bookmark(5), 1, bookmark(7)));
        index.commit(Map.of(1, bookmark(9)));

        reopen();

        assertThat(index.bookmarks()).isEqualTo(Map.of(0, bookmark(5), 1, bookmark(9)));
        assertThat(byKeyword("walrus", ALL)).containsExactly("a");
        assertThat(byVector(EAST, ALL)).containsExactly("a");
        assertThat(entries(1)).isEmpty();
    }

    @Test
    void shouldClearOnePartition() {
        store(
                passage("a", "walrus").vector(EAST),
                segment("a", "walrus"),
                passage("b", "walrus").vector(EAST).partition(1));
        index.commit(Map.of(0, bookmark(2), 1, bookmark(1)));

        index.clear(0);

        assertThat(byKeyword("walrus", ALL)).containsExactly("b");
        reopen();
        assertThat(index.bookmarks()).containsOnlyKeys(1);
        assertThat(byVector(EAST, ALL)).containsExactly("b");
        assertThat(entries(0)).isEmpty();
    }

    @Test
    void shouldListEveryChunkOfAPartitionForAnAudit() {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < 1200; i++) {
            Sample sample = passage("long", "text " + i).ordinal(i).readers(BOARD);
            samples.add(i % 3 == 0 ? sample.vector(EAST) : sample);
        }
        samples.add(segment("other", "text").with(info -> info.setWorkspace("other")));
        store(samples);
        store(passage("elsewhere", "text").partition(1));
        index.apply(List.of(samples.remove(0).deletion()));

        assertThat(entries(0))
                .containsExactlyInAnyOrderElementsOf(samples.stream()
                        .map(sample -> new IndexedChunk(
                                sample.key(),
                                Chunks.fingerprint(sample.chunk()),
                                sample.chunk().getVector() != null))
                        .toList());
        assertThat(index.read(samples.get(0).document(), ALL)).hasSize(1199);
    }

    @Test
    void shouldHoldNothingAfterADrop() {
        store(passage("a", "walrus").vector(EAST));
        index.commit(Map.of(0, bookmark(1)));

        index.drop();

        assertThatThrownBy(index::ping).isInstanceOf(IndexUnavailableException.class);
        index = open();
        assertThat(index.bookmarks()).isEmpty();
        assertThat(byKeyword("walrus", ALL)).isEmpty();
        assertThat(store(passage("b", "seal").vectorOf("another-model", 0, 1))).isEmpty();
    }

    @Test
    void shouldShowEachWriterItsOwnChangesWhileOthersWrite() {
        List<CompletableFuture<Void>> writers = IntStream.range(0, 3)
                .mapToObj(partition -> CompletableFuture.runAsync(
                        () -> {
                            for (int i = 1; i <= 4; i++) {
                                Sample sample = passage("p" + partition, "text " + i);
                                store(sample.partition(partition).vector(EAST));
                                index.commit(Map.of(partition, bookmark(i)));
                                assertThat(index.read(sample.document(), ALL)).hasSize(i);
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();

        writers.forEach(CompletableFuture::join);

        assertThat(index.bookmarks()).isEqualTo(Map.of(0, bookmark(4), 1, bookmark(4), 2, bookmark(4)));
        assertThat(index.searchVector(EAST, ALL, 100)).hasSize(12);
    }
}
