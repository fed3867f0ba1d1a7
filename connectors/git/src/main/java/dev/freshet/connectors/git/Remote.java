package dev.freshet.connectors.git;

import dev.freshet.concurrent.Threads;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.schemas.Limits;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.Transport;
import org.eclipse.jgit.transport.URIish;

/**
 * A repository on a server.
 *
 * @param uri holds no secret
 * @param timeout for one whole exchange, such as the first clone
 */
record Remote(URIish uri, Access access, Duration timeout) {
    private static final int SILENCE_SECONDS = 120;

    /** A way of signing in. */
    interface Access extends AutoCloseable {
        /** @param abandoned true once nobody waits for the exchange any more */
        void prepare(Transport transport, BooleanSupplier abandoned) throws IOException;

        /** A server's own words can repeat what it was sent. */
        default String withoutSecrets(String message) {
            return message;
        }

        @Override
        default void close() {}
    }

    interface Exchange<T> {
        T over(Transport transport) throws IOException;
    }

    /** On a thread of its own, because JGit's sockets heed neither an interrupt nor a deadline. */
    <T> T call(Repository clone, Exchange<T> exchange) throws IOException {
        AtomicBoolean abandoned = new AtomicBoolean();
        FutureTask<T> task = new FutureTask<>(() -> {
            try (Transport transport = Transport.open(clone, uri)) {
                transport.setTimeout((int) Math.min(SILENCE_SECONDS, timeout.toSeconds() + 1));
                access.prepare(transport, abandoned::get);
                return exchange.over(transport);
            }
        });
        Threads.daemon("git-fetch").newThread(task).start();
        try {
            return task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw unavailable(describe(e.getCause() == null ? e : e.getCause()));
        } catch (TimeoutException e) {
            throw unavailable("it took over " + timeout.toSeconds() + " s (timeout)");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The source is stopping");
        } finally {
            abandoned.set(true);
            task.cancel(true);
        }
    }

    private String describe(Throwable error) {
        String message = String.valueOf(error.getMessage()).replace(uri + ": ", "");
        if (message.contains("not authorized") || message.contains("Authentication is required")) {
            return "it wants a valid token with the right to read";
        }
        Throwable root = error;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String detail = String.valueOf(root.getMessage()).replace(uri + ": ", "");
        return message.contains(detail) ? message : message + " (" + detail + ")";
    }

    private SourceUnavailableException unavailable(String cause) {
        return new SourceUnavailableException("Cannot fetch %s: %s. Nothing was deleted"
                .formatted(uri, Limits.cut(access.withoutSecrets(cause), Limits.LABEL_BYTES)));
    }
}
