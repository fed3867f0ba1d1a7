package dev.freshet.models.chat;

import dev.langchain4j.data.message.ChatMessage;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** One chat model, ready for use. Thread-safe. */
public interface Chat extends AutoCloseable {

    /**
     * Blocks until the reply is whole, and meanwhile gives its pieces to {@code tokens} on the calling thread. If that
     * throws, the request is cancelled and the exception passes through.
     *
     * @throws ChatException for any failure of the provider, which may come after some pieces
     * @throws CancellationException if the thread is interrupted, which it then stays
     */
    Reply complete(List<ChatMessage> messages, Consumer<String> tokens);

    /** Fails the replies that are running. */
    @Override
    void close();

    /**
     * A count is 0 when the server gives none.
     *
     * @param text the pieces joined, never blank
     * @param truncated whether the model ran out of tokens
     */
    record Reply(String text, int inputTokens, int outputTokens, boolean truncated) {}
}
