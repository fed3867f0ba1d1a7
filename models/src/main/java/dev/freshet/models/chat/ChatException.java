package dev.freshet.models.chat;

/** A failed reply. Its message names the cause, and holds no secret, prompt or document text. */
public final class ChatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ChatException(String message) {
        super(message);
    }
}
