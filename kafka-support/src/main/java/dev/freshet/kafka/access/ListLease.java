package dev.freshet.kafka.access;

import dev.freshet.kafka.cluster.ClusterSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * The key of the access-lists topic, written {@code id@until}. A writer relies on its record only until then, and
 * writes the list under a later key afterwards. So an expired key can be deleted without racing with any writer.
 *
 * @param until in milliseconds since the epoch. Release 0.1.0 wrote the id alone, which has always expired.
 */
public record ListLease(String id, long until) {
    private static final Duration LONGEST = Duration.ofMinutes(10);

    static Duration length(ClusterSettings settings) {
        return Collections.min(List.of(LONGEST, settings.erasureStep()));
    }

    static ListLease parse(String key) {
        int at = key.indexOf('@');
        return at >= 0 && key.substring(at + 1).matches("[1-9]\\d{0,17}")
                ? new ListLease(key.substring(0, at), Long.parseLong(key.substring(at + 1)))
                : new ListLease(key, 0);
    }

    @Override
    public String toString() {
        return until == 0 ? id : id + "@" + until;
    }
}
