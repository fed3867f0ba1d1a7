package dev.freshet.models.chat;

import dev.langchain4j.data.message.ChatMessage;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Runs each request on a thread of its own, so that the caller's can keep time and give up at any moment. */
final class StreamingChat implements Chat {
    private static final String CLOSED = "is no longer in use";

    private final ChatSpec spec;
    private final Provider provider;
    private final Set<PendingReply> running = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    StreamingChat(ChatSpec spec, Provider provider) {
        this.spec = spec;
        this.provider = provider;
    }

    @Override
    public Reply complete(List<ChatMessage> messages, Consumer<String> tokens) {
        if (messages.isEmpty()) {
            throw new IllegalArgumentException("A chat needs a message");
        }
        PendingReply reply = new PendingReply(spec);
        Thread request = new Thread(() -> request(messages, reply), "chat-request");
        request.setDaemon(true);
        running.add(reply);
        try {
            if (closed) {
                reply.fail(CLOSED);
            } else {
                request.start();
            }
            return reply.await(tokens);
        } finally {
            // In this order, because Java 17 ignores an interrupt while it reads a body that is still open.
            reply.release();
            request.interrupt();
            running.remove(reply);
        }
    }

    private void request(List<ChatMessage> messages, PendingReply reply) {
        try {
            provider.modelFor(reply).chat(messages, reply);
        } catch (RuntimeException e) {
            reply.fail("could not be asked (%s)".formatted(e.getClass().getSimpleName()));
        }
    }

    @Override
    public void close() {
        closed = true;
        running.forEach(reply -> reply.fail(CLOSED));
        provider.close();
    }
}
