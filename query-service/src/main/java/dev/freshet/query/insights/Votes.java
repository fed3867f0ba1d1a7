package dev.freshet.query.insights;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.cluster.Futures;
import dev.freshet.kafka.cluster.KafkaLog;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.avro.Feedback;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;

/** People's feedback on answers. Thread-safe. */
public final class Votes {
    private final Cluster cluster;

    record Vote(Instant at, Feedback feedback) {}

    public Votes(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Returns once Kafka has it. It replaces the person's earlier vote on the same question. */
    public void cast(Feedback feedback) {
        String key = Hashes.ofParts(
                List.of(feedback.getWorkspace(), feedback.getUser(), Tally.sameWording(feedback.getQuestion())));
        Futures.get(cluster.send(cluster.topics().feedback(), 0, key, Codec.FEEDBACK.encode(feedback)));
    }

    /** Newest first. */
    List<Vote> since(Instant from, Predicate<String> workspaces) {
        Map<String, Vote> latest = new HashMap<>();
        String topic = cluster.topics().feedback();
        try (KafkaLog log = new KafkaLog(cluster, topic)) {
            log.scan(
                    0,
                    cluster.offsetAt(new TopicPartition(topic, 0), from),
                    entry -> latest.compute(
                            entry.key(),
                            (key, old) -> Optional.ofNullable(entry.value())
                                    .flatMap(Codec::decodeAny)
                                    .filter(Feedback.class::isInstance)
                                    .map(record -> new Vote(Instant.ofEpochMilli(entry.timestamp()), (Feedback) record))
                                    .orElse(null)));
        }
        return latest.values().stream()
                .filter(vote -> !vote.at().isBefore(from)
                        && workspaces.test(vote.feedback().getWorkspace()))
                .sorted(Comparator.comparing(Vote::at).reversed())
                .toList();
    }
}
