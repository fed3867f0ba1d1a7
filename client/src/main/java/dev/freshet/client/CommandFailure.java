package dev.freshet.client;

/** A command could not do its job. The message is one line for the person who ran it. */
public final class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CommandFailure(String message) {
        super(message);
    }
}
