package dev.freshet.milvus;

import static dev.freshet.index.contract.Sample.BOARD;
import static dev.freshet.index.contract.Sample.STAFF;
import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.index.SearchIndex;
import dev.freshet.index.SearchIndex.Counts;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import dev.freshet.schemas.ChunkKey;
import io.milvus.v2.service.database.request.CreateDatabaseReq;
import io.milvus.v2.service.database.request.DropDatabaseReq;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Several processes on one Milvus. Each open index stands for one. */
class MilvusSharingTest extends IndexFixture {
    private final MilvusSettings settings = SharedMilvus.newSettings();
    private final CollectionNames names = CollectionNames.of(settings.prefix(), 1);
    private final Connection connection = new Connection(settings);
    private final Admin admin = new Admin(connection);
    private final SearchIndex other = open();

    @Override
    protected SearchIndex open() {
        return MilvusIndex.open(settings, 1);
    }

    @AfterEach
    void disconnect() {
        other.close();
        connection.close();
    }

    @Test
    void shouldShowAReaderThatCameFirstWhatIsWrittenLater() {
        assertThat(other.searchKeyword("walrus", ALL, 5)).isEmpty();
        store(passage("a", "walrus"));
        assertThat(other.searchKeyword("walrus", ALL, 5)).hasSize(1);
        assertThat(other.searchVector(EAST, ALL, 5)).isEmpty();

        store(passage("a", "walrus").vector(EAST));

        assertThat(other.searchVector(EAST, ALL, 5)).hasSize(1);
    }

    @Test
    void shouldSettleOnOneModelWhenTwoWritersRaceToCreateTheGeneration() {
        CompletableFuture<Map<ChunkKey, String>> theirs = CompletableFuture.supplyAsync(() ->
                other.apply(List.of(passage("a", "walrus").vectorOf("one", EAST).upsert())));
        Map<ChunkKey, String> mine = store(passage("b", "walrus").vectorOf("two", EAST));

        assertThat(mine.size() + theirs.join().size()).isEqualTo(1);
        assertThat(byKeyword("walrus", ALL)).hasSize(2);
        assertThat(byVector(EAST, ALL)).hasSize(1);
    }

    @Test
    void shouldNotLetAReaderBringBackADroppedGeneration() {
        Sample sample = passage("a", "walrus").vector(EAST);
        other.apply(List.of(sample.upsert()));
        other.markServing();
        assertThat(byVector(EAST, ALL)).hasSize(1);

        other.drop();

        assertThat(byVector(EAST, ALL)).isEmpty();
        assertThat(byKeyword("walrus", ALL)).isEmpty();
        assertThat(index.read(sample.document(), ALL)).isEmpty();
        assertThat(index.count(ALL)).isEqualTo(new Counts(0, 0));
        assertThat(index.bookmarks()).isEmpty();
        assertThat(entries(0)).isEmpty();
        index.purge();
        index.ping();
        assertThat(List.of(names.chunks(), names.vectors(), names.servingAlias(), names.passagesAlias()))
                .noneMatch(admin::exists);
    }

    @Test
    void shouldNotCommitABookmarkForChangesThatWentToACollectionSinceLost() {
        store(passage("lost", "walrus"));
        open().drop();
        other.apply(List.of(passage("b", "walrus").partition(1).upsert()));

        assertThatThrownBy(() -> index.commit(Map.of(0, bookmark(1)))).isInstanceOf(IndexUnavailableException.class);

        assertThat(index.bookmarks()).isEmpty();
        store(passage("lost", "walrus"));
        index.commit(Map.of(0, bookmark(1)));
        assertThat(other.bookmarks()).containsOnlyKeys(0);
    }

    @Test
    void shouldNeverShowAStaleRowOfTheVectorsCollection() {
        Sample deleted = passage("deleted", "walrus").vector(EAST);
        Sample withdrawn = passage("withdrawn", "walrus").vector(EAST);
        store(deleted, withdrawn, passage("kept", "walrus").vector(NORTH));
        CollectionRows chunks = new CollectionRows(connection, names.chunks());

        // As if the writer had died between the two collections.
        chunks.delete(List.of(deleted.key().toString()));
        chunks.upsert(List.of(
                Rows.ofChunk(withdrawn.key(), 0, withdrawn.readers(BOARD).chunk(), "walrus")));

        assertThat(ids(index.searchVector(EAST, readerOf(STAFF), 1))).containsExactly("kept");
    }

    @Test
    void shouldFinishACollectionWhoseCreatorDiedBeforeIndexingIt() {
        admin.create(names.chunks(), Layout.chunks(), Map.of(Storage.FORMAT, "1", Storage.INCARNATION, "x"));

        assertThat(index.bookmarks()).isEmpty();
        store(passage("a", "walrus"));

        assertThat(byKeyword("walrus", ALL)).containsExactly("a");
    }

    @Test
    void shouldRefuseACollectionOfANewerFormat() {
        admin.create(names.chunks(), Layout.chunks(), Map.of(Storage.FORMAT, "3"));

        assertThatThrownBy(() -> byKeyword("walrus", ALL)).hasMessageContainingAll(names.chunks(), "format 3");
        assertThatThrownBy(() -> store(passage("a", "walrus"))).hasMessageContaining("format 3");
    }

    @Test
    void shouldKeepToItsOwnDatabase() {
        String database = names.stem();
        connection
                .client()
                .createDatabase(
                        CreateDatabaseReq.builder().databaseName(database).build());
        SearchIndex elsewhere =
                MilvusIndex.open(new MilvusSettings(settings.uri(), settings.token(), database, settings.prefix()), 1);
        try {
            elsewhere.markServing();
            elsewhere.apply(List.of(passage("a", "walrus").vector(EAST).upsert()));
            elsewhere.commit(Map.of(0, bookmark(1)));
            elsewhere.purge();

            assertThat(elsewhere.searchVector(EAST, ALL, 5)).hasSize(1);
            assertThat(elsewhere.searchKeyword("walrus", ALL, 5)).hasSize(1);
            assertThat(List.of(names.chunks(), names.passagesAlias())).noneMatch(admin::exists);
        } finally {
            elsewhere.drop();
            connection
                    .client()
                    .dropDatabase(
                            DropDatabaseReq.builder().databaseName(database).build());
        }
    }
}
