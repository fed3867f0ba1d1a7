package dev.freshet.connectors.feed;

import java.io.IOException;
import java.time.Instant;

/** How a service is asked to push word of a feed's changes, which it does only for a while. */
public interface PushService {
    /** @param resource whatever else the service needs to end it */
    record Lease(String id, String resource, Instant expires) {}

    Lease open(String feed, Callback callback) throws IOException;

    /** Gives a lease that lasts longer, and leaves no other behind. The old one may have lapsed already. */
    Lease renew(String feed, Lease lease, Callback callback) throws IOException;

    /** Succeeds also for a lease that has lapsed. */
    void close(Lease lease) throws IOException;
}
