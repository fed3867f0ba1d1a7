package dev.freshet.milvus;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.freshet.index.IndexUnavailableException;
import dev.freshet.schemas.Limits;
import io.milvus.grpc.MilvusServiceGrpc;
import io.milvus.grpc.MilvusServiceGrpc.MilvusServiceBlockingStub;
import io.milvus.shaded.io.grpc.CallOptions;
import io.milvus.shaded.io.grpc.Channel;
import io.milvus.shaded.io.grpc.ClientCall;
import io.milvus.shaded.io.grpc.ClientInterceptor;
import io.milvus.shaded.io.grpc.ConnectivityState;
import io.milvus.shaded.io.grpc.ManagedChannel;
import io.milvus.shaded.io.grpc.MethodDescriptor;
import io.milvus.shaded.io.grpc.Status;
import io.milvus.shaded.io.grpc.StatusRuntimeException;
import io.milvus.v2.client.ConnectConfig;
import io.milvus.v2.client.MilvusClientV2;
import io.milvus.v2.client.RetryConfig;
import io.milvus.v2.exception.ErrorCode;
import io.milvus.v2.exception.MilvusClientException;
import io.milvus.v2.utils.ClientUtils;
import java.util.function.Supplier;

/**
 * The SDK's client on a channel of our own. Left to itself it connects in its constructor, and has every call wait for
 * a server that is down. This one connects at the first call, fails at once, and leaves retries to the caller.
 */
final class Connection implements AutoCloseable {
    private static final int MAX_REASON_BYTES = 300;

    private final String uri;
    private final String database;
    private final ManagedChannel channel;
    private final MilvusServiceBlockingStub stub;
    private final MilvusClientV2 client = new MilvusClientV2(null);

    Connection(MilvusSettings settings) {
        ConnectConfig config = ConnectConfig.builder()
                .uri(settings.uri())
                .token(settings.token())
                .dbName(settings.database())
                .build();
        uri = settings.uri();
        database = requireNonNullElse(config.getDbName(), "default");
        channel = new ClientUtils().getChannel(config);
        stub = MilvusServiceGrpc.newBlockingStub(channel).withInterceptors(new Deadlines());
        client.setBlockingStub(stub);
        client.retryConfig(RetryConfig.builder().maxRetryTimes(1).build());
    }

    MilvusClientV2 client() {
        return client;
    }

    MilvusServiceBlockingStub stub() {
        return stub;
    }

    /** Every request must name it. */
    String database() {
        return database;
    }

    /** Runs calls to Milvus, and turns their failure into an {@link IndexUnavailableException}. */
    <T> T call(Supplier<T> calls) {
        if (channel.isShutdown()) {
            throw new IndexUnavailableException("The index on Milvus at " + uri + " is closed", null);
        }
        if (channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE) {
            // Otherwise gRPC backs off for up to two minutes before it connects again.
            channel.enterIdle();
        }
        try {
            return calls.get();
        } catch (MilvusClientException | StatusRuntimeException e) {
            if (Status.fromThrowable(e).getCode() == Status.Code.UNAVAILABLE) {
                throw new IndexUnavailableException("Milvus at " + uri + " cannot be reached", e);
            }
            String reason = Limits.cut(String.valueOf(e.getMessage()), MAX_REASON_BYTES);
            throw new IndexUnavailableException("A call to Milvus at " + uri + " failed: " + reason, e);
        }
    }

    /** Whether Milvus said no, rather than nothing. The SDK takes some of Lite's refusals for errors of its own. */
    static boolean isRefusal(MilvusClientException failure) {
        return failure.getErrorCode() != ErrorCode.RPC_ERROR;
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private static final class Deadlines implements ClientInterceptor {
        @Override
        public <Q, R> ClientCall<Q, R> interceptCall(MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
            int seconds = switch (String.valueOf(method.getBareMethodName())) {
                case "HasCollection" -> 5;
                case "Search", "Query" -> 15;
                default -> 30;
            };
            return next.newCall(method, options.withDeadlineAfter(seconds, SECONDS));
        }
    }
}
