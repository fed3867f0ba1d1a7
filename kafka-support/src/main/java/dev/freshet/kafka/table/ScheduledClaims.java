package dev.freshet.kafka.table;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.LogRecord;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.avro.Claim;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Lets one of several processes do something that is due once in a period. Thread-safe. */
public final class ScheduledClaims extends FollowedTopic {
    private record First(long period, long offset) {}

    private final Map<String, First> latest = new ConcurrentHashMap<>();

    ScheduledClaims(Cluster cluster) {
        super(cluster, cluster.topics().duties());
    }

    @Override
    protected void apply(LogRecord entry) {
        String[] parts = entry.key().split("/", 2);
        if (parts.length == 2 && parts[1].matches("\\d{1,18}")) {
            latest.merge(
                    parts[0],
                    new First(Long.parseLong(parts[1]), entry.offset()),
                    (old, next) -> next.period() > old.period() ? next : old);
        }
    }

    /** True for one caller in each period. If that process then dies, the duty waits for the next period. */
    public boolean claim(String duty, Instant periodStart) {
        long period = periodStart.toEpochMilli();
        First known = latest.get(duty);
        if (known != null && known.period() >= period) {
            return false;
        }
        long offset = Futures.get(
                cluster.send(partition.topic(), 0, duty + "/" + period, Codec.CLAIM.encode(new Claim(Instant.now()))));
        awaitPosition(offset + 1);
        return new First(period, offset).equals(latest.get(duty));
    }
}
