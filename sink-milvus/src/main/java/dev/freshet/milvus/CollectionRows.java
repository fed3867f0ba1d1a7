package dev.freshet.milvus;

import com.google.gson.JsonObject;
import io.milvus.v2.client.MilvusClientV2;
import io.milvus.v2.common.ConsistencyLevel;
import io.milvus.v2.common.IndexParam.MetricType;
import io.milvus.v2.service.vector.request.DeleteReq;
import io.milvus.v2.service.vector.request.QueryReq;
import io.milvus.v2.service.vector.request.SearchReq;
import io.milvus.v2.service.vector.request.UpsertReq;
import io.milvus.v2.service.vector.request.data.EmbeddedText;
import io.milvus.v2.service.vector.request.data.FloatVec;
import io.milvus.v2.service.vector.response.QueryResp.QueryResult;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The rows of one collection. Every read is strongly consistent, and every request is within Milvus's limits. */
final class CollectionRows {
    private static final String COUNT = "count(*)";

    private final MilvusClientV2 client;
    private final String database;
    private final String name;

    CollectionRows(Connection connection, String name) {
        this.client = connection.client();
        this.database = connection.database();
        this.name = name;
    }

    record Match(String id, float score, String workspace, String accessList) {
        static final List<String> FIELDS = List.of(Layout.ID, Layout.WORKSPACE, Layout.ACCESS_LIST);

        static Match of(String id, float score, Map<String, Object> row) {
            return new Match(id, score, Rows.string(row, Layout.WORKSPACE), Rows.string(row, Layout.ACCESS_LIST));
        }
    }

    /** No id may be repeated. */
    void upsert(Collection<JsonObject> rows) {
        for (List<JsonObject> batch : MilvusLimits.requestsOfRows(rows)) {
            client.upsert(UpsertReq.builder()
                    .databaseName(database)
                    .collectionName(name)
                    .data(batch)
                    .build());
        }
    }

    void delete(Collection<String> ids) {
        MilvusLimits.requestsOfKeys(ids).forEach(batch -> deleteWhere(Expressions.in(Layout.ID, batch)));
    }

    void deleteWhere(String filter) {
        client.delete(DeleteReq.builder()
                .databaseName(database)
                .collectionName(name)
                .filter(filter)
                .build());
    }

    List<Map<String, Object>> get(Collection<String> ids, List<String> fields) {
        return MilvusLimits.requestsOfKeys(ids).stream()
                .flatMap(batch -> rows(query(Expressions.in(Layout.ID, batch), fields)).stream())
                .toList();
    }

    List<Map<String, Object>> some(String filter, List<String> fields, int limit) {
        return rows(query(filter, fields).limit(limit));
    }

    long count(String filter) {
        return Rows.number(rows(query(filter, List.of(COUNT))).get(0), COUNT);
    }

    void scan(String filter, List<String> fields, Consumer<List<Map<String, Object>>> pages) {
        String last = "";
        while (true) {
            List<Map<String, Object>> page = first(
                    Expressions.and(filter, Expressions.after(Layout.ID, last)), fields, MilvusLimits.KEYS_PER_REQUEST);
            if (page.isEmpty()) {
                return;
            }
            pages.accept(page);
            last = lastId(page);
        }
    }

    /** With the parameters of the SDK's iterator, which have Milvus answer with the lowest ids. */
    List<Map<String, Object>> first(String filter, List<String> fields, int limit) {
        return rows(
                query(filter, fields).limit(limit).queryParams(Map.of("iterator", true, "reduce_stop_for_best", true)));
    }

    static String lastId(List<Map<String, Object>> page) {
        return page.stream().map(Rows::id).max(String::compareTo).orElseThrow();
    }

    List<Match> searchTerms(String terms, String filter, int limit) {
        SearchReq.SearchReqBuilder request = SearchReq.builder()
                .annsField(Layout.BM25)
                .metricType(MetricType.BM25)
                .data(List.of(new EmbeddedText(terms)));
        // Milvus Lite negates its BM25 scores.
        return search(request, filter, limit).stream()
                .map(match -> new Match(match.id(), Math.abs(match.score()), match.workspace(), match.accessList()))
                .toList();
    }

    List<Match> searchVector(float[] vector, String filter, int limit) {
        SearchReq.SearchReqBuilder request = SearchReq.builder()
                .annsField(Layout.VECTOR)
                .metricType(MetricType.COSINE)
                .searchParams(new HashMap<>(Map.of("ef", limit)))
                .data(List.of(new FloatVec(vector)));
        return search(request, filter, limit);
    }

    private List<Match> search(SearchReq.SearchReqBuilder request, String filter, int limit) {
        request.databaseName(database)
                .collectionName(name)
                .consistencyLevel(ConsistencyLevel.STRONG)
                .filter(filter)
                .outputFields(Match.FIELDS)
                .limit(limit);
        return client.search(request.build()).getSearchResults().stream()
                .flatMap(List::stream)
                .map(result -> Match.of((String) result.getId(), result.getScore(), result.getEntity()))
                .toList();
    }

    private QueryReq.QueryReqBuilder query(String filter, List<String> fields) {
        return QueryReq.builder()
                .databaseName(database)
                .collectionName(name)
                .consistencyLevel(ConsistencyLevel.STRONG)
                .filter(filter)
                .outputFields(fields);
    }

    private List<Map<String, Object>> rows(QueryReq.QueryReqBuilder query) {
        return client.query(query.build()).getQueryResults().stream()
                .map(QueryResult::getEntity)
                .toList();
    }
}
