package dev.freshet.models.rerank;

/** A failed rerank. Its message names the cause, and holds no secret, query or passage. */
public final class RerankException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public RerankException(String message) {
        super(message);
    }
}
