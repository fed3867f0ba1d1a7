package dev.freshet.index.contract;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.segment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.freshet.index.AccessListSet;
import dev.freshet.index.Filters;
import dev.freshet.index.ReadScope;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.SearchIndex.Change;
import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.schemas.ChunkKey;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Chunk;
import dev.freshet.schemas.avro.DocumentHead;
import dev.freshet.schemas.avro.DocumentInfo;
import dev.freshet.schemas.avro.Shift;
import dev.freshet.schemas.avro.TextLayout;
import dev.freshet.schemas.avro.Visibility;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Heads hold at once, before their rows are rewritten, and the same afterwards. */
abstract class HeadContract extends IndexFixture {
    private static final Instant MAY = Instant.parse("2026-05-01T00:00:00Z");

    private final Sample one = passage("a", "walrus one").section("North").vector(EAST);
    private final String hash = one.document().hash();

    @BeforeEach
    void storeADocumentAndABystander() {
        store(
                one,
                passage("a", "walrus two").ordinal(1),
                segment("a", "walrus"),
                passage("b", "a walrus on the ice").vector(NORTH),
                segment("b", "ice"));
    }

    @Test
    void shouldGiveAllOfADocumentOtherReadersWithOneWrite() {
        write(ChunkKey.ofReadersHead(hash), head(1, BOARD, Visibility.CURRENT));

        beforeAndAfterRewriting(() -> {
            assertThat(ids(index.searchKeyword("walrus", readerOf(STAFF), 1))).containsExactly("b");
            assertThat(ids(index.searchVector(EAST, readerOf(STAFF), 1))).containsExactly("b");
            assertThat(index.read(one.document(), readerOf(STAFF))).isEmpty();
            assertThat(index.list(readerOf(STAFF), 10))
                    .extracting(DocumentInfo::getId)
                    .containsExactly("b");
            assertThat(byKeyword("walrus", readerOf(BOARD))).containsExactly("a", "a");
            assertThat(byVector(EAST, readerOf(BOARD))).containsExactly("a");
            assertThat(index.read(one.document(), readerOf(BOARD))).hasSize(3);
            assertThat(index.count(readerOf(BOARD))).isEqualTo(new Counts(1, 2));
            assertThat(index.count(ReadScope.EVERYTHING)).isEqualTo(new Counts(2, 3));
        });
    }

    @Test
    void shouldFilterByAHeadsAttributesAndStillByEachPassagesSection() {
        DocumentInfo info = DocumentInfo.newBuilder(one.chunk().getInfo())
                .setUpdatedAt(MAY)
                .setType("runbook")
                .build();
        write(ChunkKey.ofHead(hash), head(1, STAFF, Visibility.CURRENT).setInfo(info));

        beforeAndAfterRewriting(() -> {
            Filters recent = Filters.NONE.withDates(MAY, null).withTypes(Set.of("runbook"));
            assertThat(byKeyword("walrus", ALL.with(recent))).containsExactly("a", "a");
            assertThat(byKeyword("walrus", ALL.with(recent.withSections(Set.of("north")))))
                    .containsExactly("a");
            assertThat(byVector(EAST, ALL.with(Filters.NONE.withTypes(Set.of("document")))))
                    .containsExactly("b");
            assertThat(index.read(one.document(), ALL))
                    .extracting(Chunk::getInfo)
                    .containsOnly(info);
        });
    }

    @Test
    void shouldMovePassagesByTheHeadsLayoutOnlyOnce() {
        TextLayout layout = new TextLayout(1L, "second", 99, List.of(new Shift(0L, 0, 0, 5, 40, 0, 0)));
        write(ChunkKey.ofHead(hash), head(1, BOARD, Visibility.CURRENT).setLayout(layout));

        beforeAndAfterRewriting(() -> assertThat(index.read(one.document(), ALL))
                .extracting(
                        Chunk::getText,
                        Chunk::getRevision,
                        chunk -> chunk.getLocation().getStart())
                .containsExactly(
                        tuple("walrus two", "second", 0),
                        tuple("walrus one", "second", 40),
                        tuple("walrus", "second", 0)));
    }

    @Test
    void shouldShowANarrowedDocumentOnlyToThoseWhomBothListsAdmit() {
        write(ChunkKey.ofHead(hash), head(1, BOARD, Visibility.NARROWED));

        beforeAndAfterRewriting(() -> {
            assertThat(byKeyword("walrus", readerOf(STAFF))).containsExactly("b");
            assertThat(byVector(EAST, readerOf(BOARD))).isEmpty();
            assertThat(index.count(readerOf(BOARD))).isEqualTo(new Counts(0, 0));
            assertThat(byVector(EAST, readerOf(STAFF, BOARD))).containsExactly("a", "b");
        });
    }

    @Test
    void shouldHideADeletedDocumentFromAdminsToo() {
        write(ChunkKey.ofReadersHead(hash), head(1, "", Visibility.DELETED));

        beforeAndAfterRewriting(() -> {
            assertThat(byKeyword("walrus", ReadScope.EVERYTHING)).containsExactly("b");
            assertThat(byVector(EAST, ALL)).containsExactly("b");
            assertThat(index.read(one.document(), ALL)).isEmpty();
            assertThat(index.count(ALL)).isEqualTo(new Counts(1, 1));
        });
    }

    @Test
    void shouldNotLetALateVectorBringOldReadersBack() {
        write(ChunkKey.ofReadersHead(hash), head(1, BOARD, Visibility.CURRENT));
        rewrite();

        store(passage("a", "walrus two").ordinal(1).vector(EAST));

        assertThat(ids(index.searchVector(EAST, readerOf(STAFF), 1))).containsExactly("b");
        assertThat(byVector(EAST, readerOf(BOARD))).containsExactly("a", "a");
    }

    @Test
    void shouldNotShowNewerTextUnderAnOlderHeadsReaders() {
        write(ChunkKey.ofReadersHead(hash), head(1, BOARD, Visibility.CURRENT));
        Sample secret = passage("a", "narwhal").readers("secret");

        index.apply(List.of(new Change(
                secret.key(), 0, Chunk.newBuilder(secret.chunk()).setVersion(2).build())));

        beforeAndAfterRewriting(
                () -> assertThat(byKeyword("narwhal", readerOf(BOARD))).isEmpty());
        assertThat(byKeyword("narwhal", readerOf("secret"))).containsExactly("a");
    }

    @Test
    void shouldRewriteALongDocumentInStepsAndGoOnAfterReopening() {
        store(IntStream.range(0, 200)
                .mapToObj(i -> passage("a", "seal " + i).ordinal(2 + i).vector(EAST))
                .toList());
        write(ChunkKey.ofHead(hash), head(1, BOARD, Visibility.CURRENT));

        assertThat(index.rewriter().step(Set.of(1))).isZero();
        assertThat(index.rewriter().step(Set.of(0))).isOne();
        index.commit(Map.of(0, bookmark(1)));
        reopen();
        assertThat(index.count(readerOf(STAFF))).isEqualTo(new Counts(1, 1));
        rewrite();
        // Only the rows themselves are left to say who may read.
        index.apply(List.of(new Change(ChunkKey.ofHead(hash), 0, null)));

        assertThat(index.count(readerOf(BOARD))).isEqualTo(new Counts(1, 202));
        assertThat(index.searchVector(EAST, readerOf(BOARD), 300)).hasSize(201);
    }

    @Test
    void shouldFilterByMoreListsThanAnExpressionShouldHold() {
        AccessListSet many = AccessListSet.EMPTY.plus(
                IntStream.range(0, 5000).mapToObj(i -> Hashes.of("list " + i)).toList());
        store(
                passage("c", "walrus").readers(Hashes.of("list 7")).vector(EAST),
                passage("d", "walrus").readers(BOARD).vector(EAST));
        // Enough that the reader may not see to fill any sample of the best.
        store(IntStream.range(0, 250)
                .mapToObj(i -> passage("other" + i, "walrus walrus walrus")
                        .readers("closed")
                        .vector(EAST))
                .toList());

        for (int round = 0; round < 2; round++) {
            ReadScope before = ReadScope.of(List.of(new ReadScope.Grant(Sample.WORKSPACE, many)));
            ReadScope after = ReadScope.of(List.of(new ReadScope.Grant(Sample.WORKSPACE, many.plus(List.of(BOARD)))));
            assertThat(byKeyword("walrus", before)).containsExactly("c");
            assertThat(byVector(EAST, after)).containsExactlyInAnyOrder("c", "d");
            assertThat(index.read(one.document(), after)).isEmpty();
        }
    }

    private void beforeAndAfterRewriting(Runnable check) {
        check.run();
        rewrite();
        check.run();
    }

    private void rewrite() {
        SearchIndex.Rewriter rewriter = index.rewriter();
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofMinutes(1))
                .until(() -> rewriter.step(Set.of(0)) == 0);
    }

    private void write(ChunkKey key, DocumentHead.Builder head) {
        index.apply(List.of(new Change(key, 0, null, head.build())));
    }

    private DocumentHead.Builder head(long version, String accessList, Visibility visibility) {
        return DocumentHead.newBuilder()
                .setDocument(one.document().toString())
                .setVersion(version)
                .setAccessList(accessList)
                .setVisibility(visibility);
    }
}
