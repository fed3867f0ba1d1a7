package dev.freshet.kafka.table;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Cluster;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/** Keeps some topics current, with one consumer on one thread. */
public final class TopicFollower implements AutoCloseable {
    private final List<FollowedTopic> followed;
    private final Consumer<String, byte[]> consumer;
    private final Loop loop;

    public TopicFollower(String name, Cluster cluster, List<FollowedTopic> topics) {
        followed = List.copyOf(topics);
        consumer = cluster.clients().consumer();
        consumer.assign(followed.stream().map(topic -> topic.partition).toList());
        loop = new Loop(name, this::poll).start();
    }

    private Duration poll() {
        ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofSeconds(5));
        for (FollowedTopic topic : followed) {
            OffsetAndMetadata next = records.nextOffsets().get(topic.partition);
            if (next != null) {
                topic.accept(records.records(topic.partition), next.offset());
            }
        }
        return Duration.ZERO;
    }

    @Override
    public void close() {
        loop.close();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
