package dev.freshet.kafka.table;

import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.schemas.Codec;
import dev.freshet.schemas.Topics;
import dev.freshet.schemas.avro.Backlog;
import dev.freshet.schemas.avro.Failure;
import dev.freshet.schemas.avro.Group;
import dev.freshet.schemas.avro.Redo;
import dev.freshet.schemas.avro.SourceStatus;
import dev.freshet.schemas.avro.Token;
import java.util.ArrayList;
import java.util.List;

/** The small topics that every process keeps in memory. */
public final class Tables implements AutoCloseable {
    private final List<FollowedTopic> followed = new ArrayList<>();
    private final Catalogs catalogs;
    private final ScheduledClaims duties;
    private final TopicTable<Group> groups;
    private final TopicTable<Token> tokens;
    private final TopicTable<Failure> failures;
    private final TopicTable<Backlog> backlogs;
    private final TopicTable<Redo> redos;
    private final TopicTable<SourceStatus> sources;
    private final TopicFollower follower;

    public Tables(Cluster cluster) {
        Topics topics = cluster.topics();
        catalogs = follow(new Catalogs(cluster));
        duties = follow(new ScheduledClaims(cluster));

        groups = follow(new TopicTable<>(cluster, topics.groups(), Codec.GROUP));
        tokens = follow(new TopicTable<>(cluster, topics.tokens(), Codec.TOKEN));
        failures = follow(new TopicTable<>(cluster, topics.failures(), Codec.FAILURE));
        backlogs = follow(new TopicTable<>(cluster, topics.backlogs(), Codec.BACKLOG));
        redos = follow(new TopicTable<>(cluster, topics.redos(), Codec.REDO));
        sources = follow(new TopicTable<>(cluster, topics.sources(), Codec.SOURCE_STATUS));
        follower = new TopicFollower("tables", cluster, followed);
    }

    private <T extends FollowedTopic> T follow(T topic) {
        followed.add(topic);
        return topic;
    }

    public Catalogs catalogs() {
        return catalogs;
    }

    public ScheduledClaims duties() {
        return duties;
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
        follower.close();
    }
}
