package dev.freshet.milvus;

import io.milvus.v2.client.MilvusClientV2;
import io.milvus.v2.common.ConsistencyLevel;
import io.milvus.v2.common.IndexParam;
import io.milvus.v2.exception.MilvusClientException;
import io.milvus.v2.service.collection.request.CreateCollectionReq;
import io.milvus.v2.service.collection.request.CreateCollectionReq.CollectionSchema;
import io.milvus.v2.service.collection.request.DescribeCollectionReq;
import io.milvus.v2.service.collection.request.DropCollectionReq;
import io.milvus.v2.service.collection.request.GetLoadStateReq;
import io.milvus.v2.service.collection.request.HasCollectionReq;
import io.milvus.v2.service.collection.request.ListCollectionsReq;
import io.milvus.v2.service.collection.request.LoadCollectionReq;
import io.milvus.v2.service.index.request.CreateIndexReq;
import io.milvus.v2.service.index.request.ListIndexesReq;
import io.milvus.v2.service.utility.request.AlterAliasReq;
import io.milvus.v2.service.utility.request.CreateAliasReq;
import io.milvus.v2.service.utility.request.DropAliasReq;
import io.milvus.v2.service.utility.request.ListAliasesReq;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Creates, loads, names and drops collections. Other processes may be doing the same at the same moment. */
final class Admin {
    private static final long LOAD_WAIT_MILLIS = 10_000;

    private final MilvusClientV2 client;
    private final String database;

    Admin(Connection connection) {
        this.client = connection.client();
        this.database = connection.database();
    }

    /** True of an alias too. */
    boolean exists(String name) {
        return client.hasCollection(HasCollectionReq.builder()
                .databaseName(database)
                .collectionName(name)
                .build());
    }

    boolean isCollection(String name) {
        return client.listCollectionsV2(
                        ListCollectionsReq.builder().databaseName(database).build())
                .getCollectionNames()
                .contains(name);
    }

    Map<String, String> properties(String collection) {
        return client.describeCollection(DescribeCollectionReq.builder()
                        .databaseName(database)
                        .collectionName(collection)
                        .build())
                .getProperties();
    }

    void create(String collection, CollectionSchema schema, Map<String, String> properties) {
        ensure(
                () -> exists(collection),
                () -> client.createCollection(CreateCollectionReq.builder()
                        .databaseName(database)
                        .collectionName(collection)
                        .collectionSchema(schema)
                        .consistencyLevel(ConsistencyLevel.STRONG)
                        .properties(properties)
                        .build()));
    }

    /** Makes a collection searchable, also one whose creator died halfway. */
    void load(String collection, List<IndexParam> indexes) {
        for (IndexParam index : indexes) {
            ensure(
                    () -> isIndexed(collection, index.getFieldName()),
                    () -> client.createIndex(CreateIndexReq.builder()
                            .databaseName(database)
                            .collectionName(collection)
                            .indexParams(List.of(index))
                            .sync(false)
                            .build()));
        }
        if (!client.getLoadState(GetLoadStateReq.builder()
                .databaseName(database)
                .collectionName(collection)
                .build())) {
            client.loadCollection(LoadCollectionReq.builder()
                    .databaseName(database)
                    .collectionName(collection)
                    .timeout(LOAD_WAIT_MILLIS)
                    .build());
        }
    }

    List<String> aliasesOf(String collection) {
        return client.listAliases(ListAliasesReq.builder()
                        .databaseName(database)
                        .collectionName(collection)
                        .build())
                .getAlias();
    }

    /** An alias that exists is moved in one step, so its readers never miss it. */
    void point(String alias, String collection) {
        ensure(() -> aliasesOf(collection).contains(alias), () -> {
            if (exists(alias)) {
                client.alterAlias(AlterAliasReq.builder()
                        .databaseName(database)
                        .alias(alias)
                        .collectionName(collection)
                        .build());
            } else {
                client.createAlias(CreateAliasReq.builder()
                        .databaseName(database)
                        .alias(alias)
                        .collectionName(collection)
                        .build());
            }
        });
    }

    void drop(String collection) {
        ensure(() -> !exists(collection), () -> {
            // Milvus refuses to drop a collection that has an alias.
            aliasesOf(collection)
                    .forEach(alias -> client.dropAlias(DropAliasReq.builder()
                            .databaseName(database)
                            .alias(alias)
                            .build()));
            client.dropCollection(DropCollectionReq.builder()
                    .databaseName(database)
                    .collectionName(collection)
                    .build());
        });
    }

    private boolean isIndexed(String collection, String field) {
        return !client.listIndexes(ListIndexesReq.builder()
                        .databaseName(database)
                        .collectionName(collection)
                        .fieldName(field)
                        .build())
                .isEmpty();
    }

    /** A refusal is no failure if another process got there first. */
    private static void ensure(BooleanSupplier done, Runnable action) {
        if (done.getAsBoolean()) {
            return;
        }
        try {
            action.run();
        } catch (MilvusClientException e) {
            if (!Connection.isRefusal(e) || !done.getAsBoolean()) {
                throw e;
            }
        }
    }
}
