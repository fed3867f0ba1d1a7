package dev.freshet.schemas;

/** Input that cannot be accepted. The message names the cause and is meant for whoever sent it. */
public class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InvalidInputException(String message) {
        super(message);
    }
}
