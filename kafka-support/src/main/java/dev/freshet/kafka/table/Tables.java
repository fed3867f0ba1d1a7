package dev.freshet.kafka.table;

import dev.freshet.concurrent.Loop;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.AccessList;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Group;
import dev.freshet.schemas.avro.Redo;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.Token;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/** All of a process's tables, kept current by one consumer on one thread. */
public final class Tables implements AutoCloseable {
    private final List<FollowedTopic> followed = new ArrayList<>();
    private final Catalogs catalogs;
    private final ScheduledClaims duties;
    private final TopicTable<AccessList> accessLists;
    private final TopicTable<Group> groups;
    private final TopicTable<Token> tokens;
    private final TopicTable<Failure> failures;
    private final TopicTable<Backlog> backlogs;
    private final TopicTable<Redo> redos;
    private final TopicTable<SourceStatus> sources;
    private final Consumer<String, byte[]> consumer;
    private final Loop loop;

    public Tables(Cluster cluster) {
        Topics topics = cluster.topics();
        catalogs = follow(new Catalogs(cluster));
        duties = follow(new ScheduledClaims(cluster));
        accessLists = follow(new TopicTable<>(cluster, topics.accessLists(), Codec.ACCESS_LIST));
        groups = follow(new TopicTable<>(cluster, topics.groups(), Codec.GROUP));
        tokens = follow(new TopicTable<>(cluster, topics.tokens(), Codec.TOKEN));
        failures = follow(new TopicTable<>(cluster, topics.failures(), Codec.FAILURE));
        backlogs = follow(new TopicTable<>(cluster, topics.backlogs(), Codec.BACKLOG));
        redos = follow(new TopicTable<>(cluster, topics.redos(), Codec.REDO));
        sources = follow(new TopicTable<>(cluster, topics.sources(), Codec.SOURCE_STATUS));
        consumer = cluster.clients().consumer();
        consumer.assign(followed.stream().map(topic -> topic.partition).toList());
        loop = new Loop("tables", this::poll).start();
    }

    private <T extends FollowedTopic> T follow(T topic) {
        followed.add(topic);
        return topic;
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

    public Catalogs catalogs() {
        return catalogs;
    }

    public ScheduledClaims duties() {
        return duties;
    }

    public TopicTable<AccessList> accessLists() {
        return accessLists;
    }

    public TopicTable<Group> groups() {
        return groups;
    }

    public TopicTable<Token> tokens() {
        return tokens;
    }

    public TopicTable<Failure> failures() {
        return failures;
    }

    public TopicTable<Backlog> backlogs() {
        return backlogs;
    }

    public TopicTable<Redo> redos() {
        return redos;
    }

    public TopicTable<SourceStatus> sources() {
        return sources;
    }

    @Override
    public void close() {
        loop.close();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
