package dev.freshet.connectors.drive;

import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.feed.Callback;
import java.util.Optional;
import java.util.function.Function;

/** A channel's notification, which has no body and only says that some log has grown. */
record ChannelWebhook(Callback callback) implements Webhook {
    @Override
    public boolean isAuthentic(Function<String, Optional<String>> headers, byte[] body) {
        return headers.apply("X-Goog-Channel-Token").filter(callback::isToken).isPresent();
    }

    @Override
    public News read(Function<String, Optional<String>> headers, byte[] body) {
        boolean greeting = headers.apply("X-Goog-Resource-State").orElse("").equals("sync");
        return greeting ? News.NONE : News.scan(false);
    }
}
