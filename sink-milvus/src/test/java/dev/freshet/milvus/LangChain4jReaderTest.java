package dev.freshet.milvus;

import static dev.freshet.index.contract.Sample.bookmark;
import static dev.freshet.index.contract.Sample.passage;
import static dev.freshet.index.contract.Sample.segment;
import static dev.langchain4j.store.embedding.filter.MetadataFilterBuilder.metadataKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.freshet.index.SearchIndex;
import dev.freshet.index.contract.IndexFixture;
import dev.freshet.index.contract.Sample;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.store.embedding.EmbeddingMatch;
import dev.langchain4j.store.embedding.EmbeddingSearchRequest;
import dev.langchain4j.store.embedding.filter.Filter;
import dev.langchain4j.store.embedding.milvus.MilvusEmbeddingStore;
import io.milvus.client.MilvusServiceClient;
import io.milvus.common.clientenum.ConsistencyLevelEnum;
import io.milvus.param.ConnectParam;
import io.milvus.param.R;
import io.milvus.param.RpcStatus;
import io.milvus.param.collection.LoadCollectionParam;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** LangChain4j's stock store, reading through the alias. */
class LangChain4jReaderTest extends IndexFixture {
    private final MilvusSettings settings = SharedMilvus.newSettings();
    private final String alias = settings.prefix().replace('.', '_') + "_passages";
    private final ConnectParam connect = ConnectParam.newBuilder()
            .withUri(settings.uri())
            .withToken(settings.token())
            .build();
    private final MilvusServiceClient client = new MilvusServiceClient(connect);
    private final MilvusServiceClient aliasClient =
            client.getVersion().getData().getVersion().startsWith("milvus_lite")
                    ? new LiteAliasClient(connect)
                    : client;

    @AfterEach
    void disconnect() {
        client.close();
        aliasClient.close();
    }

    @Override
    protected SearchIndex open() {
        return MilvusIndex.open(settings, 1);
    }

    @Test
    void shouldSeeOnlyPassagesWithVectorsAndFollowTheirChanges() {
        Sample doomed = passage("b", "Seals bark").vector(NORTH);
        store(
                passage("a", "Walruses dive")
                        .section("Zoo", "Pool")
                        .with(info -> info.setTitle("Guide").setMetadata(Map.of("team", List.of("keepers"))))
                        .vector(EAST),
                doomed,
                passage("c", "Not embedded yet"),
                segment("a", "The whole text"));
        index.commit(Map.of(0, bookmark(4)));
        index.markServing();
        MilvusEmbeddingStore store = stockStore();

        assertThat(texts(store)).containsExactly("Walruses dive", "Seals bark");
        assertThat(search(store, metadataKey("team").isEqualTo("keepers")))
                .singleElement()
                .satisfies(match -> {
                    assertThat(match.score()).isCloseTo(1, within(1e-4));
                    assertThat(match.embedded().metadata().toMap())
                            .containsAllEntriesOf(
                                    Map.of("id", "a", "source", "wiki", "title", "Guide", "section", "Zoo > Pool"));
                });

        index.apply(List.of(doomed.deletion()));
        assertThat(texts(store)).containsExactly("Walruses dive");
    }

    @Test
    void shouldReadAGenerationByItsCollectionsName() {
        store(passage("a", "Walruses dive").vector(EAST), passage("b", "Not embedded yet"));

        assertThat(texts(stockStore(
                        client, CollectionNames.of(settings.prefix(), 1).vectors())))
                .containsExactly("Walruses dive");
    }

    @Test
    void shouldFollowTheServingGenerationThroughASwitchARollbackAndADrop() {
        store(passage("a", "old").vector(EAST));
        index.markServing();
        MilvusEmbeddingStore store = stockStore();
        SearchIndex next = MilvusIndex.open(settings, 2);
        try {
            next.apply(List.of(passage("a", "new").vector(EAST).upsert()));
            assertThat(texts(store)).containsExactly("old");

            next.markServing();
            assertThat(texts(store)).containsExactly("new");

            index.markServing();
        } finally {
            next.drop();
        }
        assertThat(texts(store)).containsExactly("old");
    }

    @Test
    void shouldGetItsAliasWhenAnotherProcessStoresTheFirstVector() {
        try (SearchIndex query = open()) {
            query.markServing();
        }

        store(passage("a", "first").vector(EAST));

        assertThat(texts(stockStore())).containsExactly("first");
    }

    @Test
    void shouldNotStopIndexingByTakingTheAliasesNameTooEarly() {
        index.markServing();
        MilvusEmbeddingStore early = stockStore();
        try {
            assertThat(store(passage("a", "first").vector(EAST))).isEmpty();
            index.markServing();

            assertThat(byVector(EAST, ALL)).containsExactly("a");
        } finally {
            early.dropCollection(alias);
        }
    }

    private MilvusEmbeddingStore stockStore() {
        return stockStore(aliasClient, alias);
    }

    private static MilvusEmbeddingStore stockStore(MilvusServiceClient client, String name) {
        return MilvusEmbeddingStore.builder()
                .milvusClient(client)
                .collectionName(name)
                .dimension(EAST.length)
                .consistencyLevel(ConsistencyLevelEnum.STRONG)
                .build();
    }

    private static List<String> texts(MilvusEmbeddingStore store) {
        return search(store, null).stream()
                .map(match -> match.embedded().text())
                .toList();
    }

    private static List<EmbeddingMatch<TextSegment>> search(MilvusEmbeddingStore store, Filter filter) {
        return store.search(EmbeddingSearchRequest.builder()
                        .queryEmbedding(Embedding.from(EAST))
                        .filter(filter)
                        .maxResults(10)
                        .build())
                .matches();
    }

    /** The client waits for a load by way of ShowCollections, in which Milvus Lite does not resolve aliases. */
    private static final class LiteAliasClient extends MilvusServiceClient {
        LiteAliasClient(ConnectParam connect) {
            super(connect);
        }

        @Override
        public R<RpcStatus> loadCollection(LoadCollectionParam request) {
            return super.loadCollection(LoadCollectionParam.newBuilder()
                    .withCollectionName(request.getCollectionName())
                    .withSyncLoad(false)
                    .build());
        }
    }
}
