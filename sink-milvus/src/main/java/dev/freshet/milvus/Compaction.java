package dev.freshet.milvus;

import dev.freshet.index.IndexUnavailableException;
import io.milvus.grpc.FlushRequest;
import io.milvus.grpc.FlushResponse;
import io.milvus.grpc.GetFlushStateRequest;
import io.milvus.grpc.GetFlushStateResponse;
import io.milvus.grpc.LongArray;
import io.milvus.v2.client.MilvusClientV2;
import io.milvus.v2.common.CompactionState;
import io.milvus.v2.service.utility.request.CompactReq;
import io.milvus.v2.service.utility.request.GetCompactionStateReq;
import io.milvus.v2.utils.RpcUtils;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Has Milvus rewrite a collection's segments without their deleted rows. It removes the old files in its own time. */
record Compaction(Connection connection, String collection) {
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
    private static final Duration MAX_WAIT = Duration.ofHours(1);

    void run() {
        flush();
        // Deletions wait in level-zero segments, which must be folded into the others first.
        compact(true);
        compact(false);
    }

    /** The SDK's own flush needs the channel that it would have opened itself. */
    private void flush() {
        RpcUtils rpc = new RpcUtils();
        FlushResponse sealed = connection
                .stub()
                .flush(FlushRequest.newBuilder()
                        .setDbName(connection.database())
                        .addCollectionNames(collection)
                        .build());
        rpc.handleResponse("Flush", sealed.getStatus());
        GetFlushStateRequest progress = GetFlushStateRequest.newBuilder()
                .setDbName(connection.database())
                .setCollectionName(collection)
                .addAllSegmentIDs(sealed.getCollSegIDsOrDefault(collection, LongArray.getDefaultInstance())
                        .getDataList())
                .setFlushTs(sealed.getCollFlushTsOrDefault(collection, 0))
                .build();
        await(() -> {
            GetFlushStateResponse state = connection.stub().getFlushState(progress);
            rpc.handleResponse("GetFlushState", state.getStatus());
            return state.getFlushed();
        });
    }

    private void compact(boolean levelZero) {
        MilvusClientV2 client = connection.client();
        long id = client.compact(CompactReq.builder()
                        .databaseName(connection.database())
                        .collectionName(collection)
                        .isL0(levelZero)
                        .build())
                .getCompactionID();
        // A negative id says that there is nothing to do.
        await(() -> id < 0
                || client.getCompactionState(GetCompactionStateReq.builder()
                                        .compactionID(id)
                                        .build())
                                .getState()
                        == CompactionState.Completed);
    }

    private void await(BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() - start > MAX_WAIT.toNanos()) {
                throw new IndexUnavailableException("Milvus did not compact " + collection + " within an hour", null);
            }
            try {
                Thread.sleep(POLL_INTERVAL.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IndexUnavailableException("Interrupted while Milvus compacted " + collection, e);
            }
        }
    }
}
