package dev.freshet.models.chat;

import dev.langchain4j.model.chat.StreamingChatModel;

/** One wire format. */
interface Provider extends AutoCloseable {
    /**
     * A model for one reply, since LangChain4j's models can neither cancel a request before its first token nor tell
     * that a stream was cut. Its transport does both through {@code reply}. Calling the model may block.
     */
    StreamingChatModel modelFor(PendingReply reply);

    @Override
    default void close() {}
}
