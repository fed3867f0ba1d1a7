package dev.freshet.models.chat;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.langchain4j.model.output.FinishReason;
import dev.langchain4j.model.output.TokenUsage;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Hands a reply from the threads that receive it to the one that asked. The first ending counts. */
final class PendingReply implements StreamingChatResponseHandler {
    private sealed interface Signal {}

    private record Token(String text) implements Signal {}

    private record End(ChatResponse response) implements Signal {}

    private record Failure(String problem) implements Signal {}

    private final ChatSpec spec;
    /** Needs no bound, because every transport limits the response's size. */
    private final BlockingQueue<Signal> signals = new LinkedBlockingQueue<>();

    private final CompletableFuture<Boolean> released = new CompletableFuture<>();
    private volatile Function<Throwable, String> explanation = error -> ChatErrors.FORMAT;

    PendingReply(ChatSpec spec) {
        this.spec = spec;
    }

    @Override
    public void onPartialResponse(String token) {
        signals.add(new Token(token));
    }

    @Override
    public void onCompleteResponse(ChatResponse response) {
        signals.add(new End(response));
    }

    /** A library's message may quote the prompt, so it goes no further. */
    @Override
    public void onError(Throwable error) {
        fail(explanation.apply(error));
    }

    void explainErrorsWith(Function<Throwable, String> explanation) {
        this.explanation = explanation;
    }

    /** @param problem follows "The chat model" */
    void fail(String problem) {
        signals.add(new Failure(problem));
    }

    /** Runs once nobody waits for the reply any more, or now if that is so already. */
    void onRelease(Runnable cancellation) {
        var unused = released.thenRun(cancellation);
    }

    void release() {
        released.complete(true);
    }

    Chat.Reply await(Consumer<String> tokens) {
        long deadline = System.nanoTime() + spec.timeout().toNanos();
        StringBuilder text = new StringBuilder();
        while (true) {
            Signal signal = next(deadline, text.isEmpty());
            if (signal instanceof Token token) {
                if (text.append(token.text()).length() > spec.maxReplyChars()) {
                    throw failure("sent over %d characters".formatted(spec.maxReplyChars()));
                }
                tokens.accept(token.text());
            } else if (signal instanceof End end) {
                return whole(text.toString(), end.response());
            } else if (signal instanceof Failure failure) {
                throw failure(failure.problem());
            }
        }
    }

    private Signal next(long deadline, boolean first) {
        long left = deadline - System.nanoTime();
        long patience = spec.tokenTimeout().toNanos();
        try {
            Signal signal = signals.poll(Math.min(left, patience), TimeUnit.NANOSECONDS);
            if (signal != null) {
                return signal;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted while waiting for the chat model");
        }
        throw failure(
                left <= patience
                        ? "did not finish within %d ms; see 'chat.timeout'"
                                .formatted(spec.timeout().toMillis())
                        : "sent no %s token within %d ms; see 'chat.token-timeout'"
                                .formatted(
                                        first ? "first" : "further",
                                        spec.tokenTimeout().toMillis()));
    }

    private Chat.Reply whole(String text, ChatResponse response) {
        boolean truncated = response.finishReason() == FinishReason.LENGTH;
        if (response.finishReason() == FinishReason.CONTENT_FILTER) {
            throw failure("was stopped by its provider's content filter");
        }
        if (text.isBlank()) {
            throw failure(truncated ? "used up 'chat.max-tokens' before it wrote any text" : "sent no text");
        }
        TokenUsage usage = requireNonNullElse(response.tokenUsage(), new TokenUsage());
        return new Chat.Reply(text, count(usage.inputTokenCount()), count(usage.outputTokenCount()), truncated);
    }

    private static int count(@Nullable Integer tokens) {
        return tokens == null ? 0 : Math.max(0, tokens);
    }

    private ChatException failure(String problem) {
        return new ChatException("The chat model '%s' %s".formatted(spec.model(), problem));
    }
}
