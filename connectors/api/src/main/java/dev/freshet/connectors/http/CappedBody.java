package dev.freshet.connectors.http;

import java.io.IOException;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Collects a body, and hangs up as soon as it is known to be too large. */
final class CappedBody implements BodySubscriber<byte[]> {
    private final BodySubscriber<byte[]> bytes = BodySubscribers.ofByteArray();
    private final int limit;
    private final long declared;
    private Flow.@Nullable Subscription subscription;
    private long received;
    private volatile boolean tooLarge;

    CappedBody(int limit, long declared) {
        this.limit = limit;
        this.declared = declared;
    }

    boolean isTooLarge() {
        return tooLarge;
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        this.subscription = subscription;
        bytes.onSubscribe(subscription);
        refuseIfOver(declared);
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        received += buffers.stream().mapToLong(ByteBuffer::remaining).sum();
        refuseIfOver(received);
        if (!tooLarge) {
            bytes.onNext(buffers);
        }
    }

    private void refuseIfOver(long size) {
        if (size > limit && !tooLarge && subscription != null) {
            tooLarge = true;
            bytes.onError(new IOException("Too large"));
            subscription.cancel();
        }
    }

    @Override
    public void onError(Throwable error) {
        bytes.onError(error);
    }

    @Override
    public void onComplete() {
        bytes.onComplete();
    }

    @Override
    public CompletionStage<byte[]> getBody() {
        return bytes.getBody();
    }
}
