package dev.freshet.milvus;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Always on a Milvus Lite of its own, since it stops the server. */
@Timeout(180)
class MilvusOutageTest extends IndexFixture {
    private static MilvusLite milvus;

    @AfterAll
    static void closeMilvus() {
        if (milvus != null) {
            milvus.close();
        }
    }

    @Override
    protected SearchIndex open() {
        if (milvus == null) {
            milvus = MilvusLite.start();
        }
        return MilvusIndex.open(new MilvusSettings(milvus.uri(), "root:s3cret", null, "freshet"), 1);
    }

    @Test
    void shouldOpenWhileMilvusIsDownAndWorkOnceItIsBack() {
        store(passage("a", "walrus").vector(EAST));
        milvus.stop();

        reopen();

        assertThat(List.<Runnable>of(
                        index::ping,
                        index::bookmarks,
                        index::purge,
                        index::markServing,
                        index::drop,
                        () -> store(passage("b", "walrus")),
                        () -> index.commit(Map.of(0, bookmark(1))),
                        () -> index.clear(0),
                        () -> index.count(ALL),
                        () -> entries(0),
                        () -> byKeyword("walrus", ALL),
                        () -> byVector(EAST, ALL)))
                .allSatisfy(call -> assertThatThrownBy(call::run)
                        .isInstanceOf(IndexUnavailableException.class)
                        .hasMessage("Milvus at " + milvus.uri() + " cannot be reached"));

        milvus.restart();

        assertThat(byVector(EAST, ALL)).containsExactly("a");
        store(passage("b", "walrus"));
        assertThat(byKeyword("walrus", ALL)).containsExactlyInAnyOrder("a", "b");
    }

    @Test
    void shouldKeepAcknowledgedChangesOverAHardKill() {
        Sample deleted = passage("deleted", "walrus").vector(EAST);
        Sample withdrawn = passage("withdrawn", "walrus").vector(EAST);
        store(deleted, withdrawn);
        index.purge();
        index.apply(List.of(
                deleted.deletion(),
                withdrawn.readers(BOARD).upsert(),
                passage("new", "walrus").vector(EAST).upsert()));
        index.commit(Map.of(0, bookmark(5)));
        assertThat(byKeyword("walrus", readerOf(STAFF))).containsExactly("new");

        milvus.kill();
        milvus.restart();

        assertThat(byKeyword("walrus", readerOf(STAFF))).containsExactly("new");
        assertThat(byVector(EAST, ALL)).containsExactlyInAnyOrder("new", "withdrawn");
        assertThat(index.bookmarks()).isEqualTo(Map.of(0, bookmark(5)));
    }

    @Test
    void shouldFindANarrowReadersPassagesOnceARestartHasPutThemInAGraph() {
        Random random = new Random(2);
        store(IntStream.range(0, 1000)
                .mapToObj(i -> passage("secret" + i, "walrus")
                        .readers(BOARD)
                        .vector(1, random.nextFloat() / 10, random.nextFloat() / 10, 0))
                .toList());
        store(
                passage("far", "walrus").vector(-1, 0, 0, 0),
                passage("nearer", "walrus").vector(NORTH));
        index.purge();

        milvus.restart();

        assertThat(byVector(EAST, readerOf(STAFF))).containsExactly("nearer", "far");
    }

    @Test
    void shouldGiveUpOnAServerThatNeverAnswers() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
                SearchIndex stuck = MilvusIndex.open(
                        new MilvusSettings("http://127.0.0.1:" + silent.getLocalPort(), null, null, "freshet"), 1)) {
            assertThatThrownBy(stuck::ping)
                    .isInstanceOf(IndexUnavailableException.class)
                    .hasMessageContaining("DEADLINE_EXCEEDED");
        }
    }
}
