package dev.freshet.milvus;

import dev.freshet.schemas.Hashes;
import io.milvus.common.clientenum.FunctionType;
import io.milvus.v2.common.DataType;
import io.milvus.v2.common.IndexParam;
import io.milvus.v2.common.IndexParam.IndexType;
import io.milvus.v2.common.IndexParam.MetricType;
import io.milvus.v2.service.collection.request.AddFieldReq;
import io.milvus.v2.service.collection.request.CreateCollectionReq;
import io.milvus.v2.service.collection.request.CreateCollectionReq.CollectionSchema;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fields and indexes of the two collections. A change here needs a new {@link #FORMAT}. */
final class Layout {
    /** Format 2 added rows for heads and no field, so collections of format 1 are used as they are. */
    static final int FORMAT = 2;

    static final Set<String> READABLE_FORMATS = Set.of("1", "2");

    // LangChain4j's store expects these four names.
    static final String ID = "id";
    static final String TEXT = "text";
    static final String METADATA = "metadata";
    static final String VECTOR = "vector";

    static final String PARTITION = "kafka_partition";
    static final String WORKSPACE = "workspace";
    static final String ACCESS_LIST = "access_list";
    static final String UPDATED_AT = "updated_at";
    /** One array cannot hold all the values that a document may have. */
    static final List<String> FILTER_TERMS = List.of("filter_terms_1", "filter_terms_2", "filter_terms_3");

    static final String ROLE = "role";
    static final String DOCUMENT = "document";

    /** No longer read, but a collection has it for good. */
    static final String FINGERPRINT = "fingerprint";
    /** The Avro record in Base64. A chunk's text is left out, since both together would not fit. */
    static final String RECORD = "record";

    static final String TERMS = "terms";
    static final String BM25 = "bm25";

    static final int NAME_BYTES = 128;

    private Layout() {}

    /** Every passage, text segment, head and bookmark. */
    static CollectionSchema chunks() {
        return sharedFields()
                .addField(string(ROLE, NAME_BYTES))
                .addField(string(DOCUMENT, Hashes.LENGTH))
                .addField(string(FINGERPRINT, Hashes.LENGTH))
                .addField(string(RECORD, MilvusLimits.STRING_BYTES))
                .addField(AddFieldReq.builder()
                        .fieldName(TERMS)
                        .dataType(DataType.VarChar)
                        .maxLength(MilvusLimits.STRING_BYTES)
                        .enableAnalyzer(true)
                        .analyzerParams(Map.of("tokenizer", "standard"))
                        .build())
                .addField(field(BM25, DataType.SparseFloatVector))
                .addFunction(CreateCollectionReq.Function.builder()
                        .name("terms_to_bm25")
                        .functionType(FunctionType.BM25)
                        .inputFieldNames(List.of(TERMS))
                        .outputFieldNames(List.of(BM25))
                        .build());
    }

    /** The passages that have a vector. */
    static CollectionSchema vectors(int dimension) {
        return sharedFields()
                .addField(field(METADATA, DataType.JSON))
                .addField(AddFieldReq.builder()
                        .fieldName(VECTOR)
                        .dataType(DataType.FloatVector)
                        .dimension(dimension)
                        .build());
    }

    static List<IndexParam> chunkIndexes() {
        IndexParam bm25 = IndexParam.builder()
                .fieldName(BM25)
                .indexType(IndexType.SPARSE_INVERTED_INDEX)
                .metricType(MetricType.BM25)
                .build();
        return List.of(bm25, inverted(ACCESS_LIST), inverted(DOCUMENT));
    }

    static List<IndexParam> vectorIndexes() {
        IndexParam graph = IndexParam.builder()
                .fieldName(VECTOR)
                .indexType(IndexType.HNSW)
                .metricType(MetricType.COSINE)
                .extraParams(Map.of("M", 16, "efConstruction", 200))
                .build();
        return List.of(graph, inverted(ACCESS_LIST));
    }

    private static CollectionSchema sharedFields() {
        CollectionSchema schema = CollectionSchema.builder()
                .build()
                .addField(AddFieldReq.builder()
                        .fieldName(ID)
                        .dataType(DataType.VarChar)
                        .maxLength(NAME_BYTES)
                        .isPrimaryKey(true)
                        .build())
                .addField(string(TEXT, MilvusLimits.STRING_BYTES))
                .addField(field(PARTITION, DataType.Int64))
                .addField(string(WORKSPACE, NAME_BYTES))
                .addField(string(ACCESS_LIST, NAME_BYTES))
                .addField(field(UPDATED_AT, DataType.Int64));
        for (String name : FILTER_TERMS) {
            schema.addField(AddFieldReq.builder()
                    .fieldName(name)
                    .dataType(DataType.Array)
                    .elementType(DataType.VarChar)
                    .maxLength(Hashes.LENGTH)
                    .maxCapacity(MilvusLimits.ARRAY_CAPACITY)
                    .build());
        }
        return schema;
    }

    private static AddFieldReq field(String name, DataType type) {
        return AddFieldReq.builder().fieldName(name).dataType(type).build();
    }

    private static AddFieldReq string(String name, int maxBytes) {
        return AddFieldReq.builder()
                .fieldName(name)
                .dataType(DataType.VarChar)
                .maxLength(maxBytes)
                .build();
    }

    private static IndexParam inverted(String field) {
        return IndexParam.builder()
                .fieldName(field)
                .indexType(IndexType.INVERTED)
                .build();
    }
}
