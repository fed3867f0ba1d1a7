package dev.freshet.schemas;

/** Input beyond one of the {@link Limits}. */
public final class TooLargeException extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    public TooLargeException(String message) {
        super(message);
    }
}
