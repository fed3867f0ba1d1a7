package dev.freshet.connectors.remote;

import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.HttpStatusException;
import java.io.IOException;
import java.io.InterruptedIOException;

/** Tells the failure of one call from that of the whole source. */
public final class Faults {
    private Faults() {}

    /** For a caller that goes on after one thing has failed. It throws if nothing else can work either. */
    public static String causeOfOne(IOException failure) throws IOException {
        if (failure instanceof InterruptedIOException
                || (failure instanceof SourceUnavailableException outage && !outage.isOnlySuspected())) {
            throw failure;
        }
        return String.valueOf(failure.getMessage());
    }

    /** Whether the service understood the request and turned it down, so that asking for less will not help. */
    static boolean isRejection(IOException failure) {
        return failure instanceof RefusedException
                || (failure instanceof HttpStatusException answer && answer.status() < 500 && answer.status() != 408);
    }
}
