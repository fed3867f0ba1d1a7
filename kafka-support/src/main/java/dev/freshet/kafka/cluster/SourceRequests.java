package dev.freshet.kafka.cluster;

import dev.freshet.schemas.Codec;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.SourceRequest;
import java.util.List;

/** The way to whichever process owns a source. */
public final class SourceRequests {
    private SourceRequests() {}

    /** Returns once Kafka has them all. */
    public static void send(Cluster cluster, SourceKey source, List<SourceRequest> requests) {
        int partition = source.partition(cluster.partitions());
        requests.stream()
                .map(request -> cluster.send(
                        cluster.topics().sourceRequests(),
                        partition,
                        source.toString(),
                        Codec.SOURCE_REQUEST.encode(request)))
                .toList()
                .forEach(Futures::get);
    }
}
