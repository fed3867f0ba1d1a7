package dev.freshet.kafka.cluster;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.FILE_DELETE_DELAY_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.concurrent.Threads;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.springframework.kafka.config.TopicBuilder;

/** Creates Freshet's topics, keeps their settings current, and refuses a layout that would scatter documents. */
public final class TopicLayout {
    private static final Duration REQUEST_RETENTION = Duration.ofDays(1);
    private static final Duration DEAD_LETTER_RETENTION = Duration.ofDays(14);

    private static final Duration CLAIM_RETENTION = Duration.ofDays(35);

    private static final Duration PROPAGATION = Duration.ofSeconds(5);

    private final Admin admin;
    private final ClusterSettings settings;
    private final int partitions;
    private final Map<String, Duration> shortestRetention = new ConcurrentHashMap<>();

    private TopicLayout(Admin admin, ClusterSettings settings, int partitions) {
        this.admin = admin;
        this.settings = settings;
        this.partitions = partitions;
    }

    static TopicLayout ensure(Admin admin, ClusterSettings settings, int defaultPartitions) {
        Topics topics = settings.topics();
        Integer wanted = settings.partitions();
        if (wanted == null) {
            wanted = Futures.get(admin.listTopics().names()).contains(topics.documents())
                    ? describe(admin, topics.documents()).partitions().size()
                    : defaultPartitions;
        }
        TopicLayout layout = new TopicLayout(admin, settings, wanted);
        List<NewTopic> all = new ArrayList<>(List.of(
                layout.content(topics.documents()),
                layout.topic(topics.ledger(), wanted).compact().build(),
                layout.expiring(topics.sourceRequests(), wanted, REQUEST_RETENTION.toMillis()),
                layout.expiring(topics.deadLetters(), 1, DEAD_LETTER_RETENTION.toMillis()),
                layout.expiring(topics.duties(), 1, CLAIM_RETENTION.toMillis()),
                layout.expiring(topics.generations(), 1, -1)));
        Stream.of(
                        topics.accessLists(),
                        topics.groups(),
                        topics.tokens(),
                        topics.failures(),
                        topics.backlogs(),
                        topics.redos(),
                        topics.feedback(),
                        topics.sources())
                .forEach(name -> all.add(layout.table(name)));
        layout.ensure(all);
        return layout;
    }

    public void ensureLineage(int lineage) {
        ensure(List.of(
                content(settings.topics().chunks(lineage)),
                content(settings.topics().embedded(lineage))));
    }

    /** A topic of one partition that keeps every record. */
    public void ensureHistory(String name) {
        NewTopic topic = expiring(name, 1, -1);
        Map<String, String> configs = new HashMap<>(topic.configs());
        configs.put(RETENTION_BYTES_CONFIG, "-1");
        ensure(List.of(topic.configs(configs)));
    }

    /** Only whole segments expire, so they are closed daily, or sooner if the retention is shorter. */
    public void ensureSearchLog(Duration retention) {
        NewTopic topic = expiring(settings.topics().searchLog(), 1, retention.toMillis());
        Map<String, String> configs = new HashMap<>(topic.configs());
        configs.put(
                SEGMENT_MS_CONFIG,
                String.valueOf(Math.min(retention.toMillis(), Duration.ofDays(1).toMillis())));
        ensure(List.of(topic.configs(configs)));
    }

    int partitions() {
        return partitions;
    }

    /** Changes when a topic is deleted and made again under the same name. */
    public String idOf(String topic) {
        return describe(admin, topic).topicId().toString();
    }

    /** How long a topic's tombstones can be counted on: the least that it has been seen to keep them for. */
    public Duration tombstoneRetention(String topic) {
        return shortestRetention.getOrDefault(topic, settings.tombstoneRetention());
    }

    private NewTopic content(String name) {
        long step = settings.erasureStep().toMillis();
        return topic(name, partitions)
                .compact()
                .config(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(Limits.RECORD_BYTES))
                .config(MAX_COMPACTION_LAG_MS_CONFIG, String.valueOf(step))
                .config(MIN_COMPACTION_LAG_MS_CONFIG, "0")
                .config(FILE_DELETE_DELAY_MS_CONFIG, String.valueOf(Math.min(60_000, step / 2)))
                .config(
                        DELETE_RETENTION_MS_CONFIG,
                        String.valueOf(settings.tombstoneRetention().toMillis()))
                .build();
    }

    /** Every process reads these whole when it starts, so they are compacted in small segments. */
    private NewTopic table(String name) {
        return topic(name, 1)
                .compact()
                .config(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(Limits.RECORD_BYTES))
                .config(SEGMENT_MS_CONFIG, String.valueOf(Duration.ofHours(1).toMillis()))
                .build();
    }

    private NewTopic expiring(String name, int count, long retentionMillis) {
        return topic(name, count)
                .config(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE)
                .config(RETENTION_MS_CONFIG, String.valueOf(retentionMillis))
                .build();
    }

    private TopicBuilder topic(String name, int count) {
        TopicBuilder builder = TopicBuilder.name(name).partitions(count);
        Integer replication = settings.replication();
        return replication == null ? builder : builder.replicas(replication);
    }

    private void ensure(List<NewTopic> topics) {
        Map<String, KafkaFuture<Void>> results = admin.createTopics(topics).values();
        for (NewTopic topic : topics) {
            try {
                Futures.get(requireNonNull(results.get(topic.name())));
            } catch (TopicExistsException e) {
                checkPartitions(topic);
                align(topic);
            }
        }
    }

    private void checkPartitions(NewTopic topic) {
        int found = describe(admin, topic.name()).partitions().size();
        if (found != topic.numPartitions()) {
            throw new ConfigException(
                    "Topic %s has %d partitions, not %d. The count cannot change, since it decides where each key is kept"
                            .formatted(topic.name(), found, topic.numPartitions()));
        }
    }

    private void align(NewTopic topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
        Config current = Futures.get(
                requireNonNull(admin.describeConfigs(List.of(resource)).values().get(resource)));
        Duration kept = Duration.ofMillis(
                Long.parseLong(current.get(DELETE_RETENTION_MS_CONFIG).value()));
        if (kept.compareTo(tombstoneRetention(topic.name())) < 0) {
            shortestRetention.put(topic.name(), kept);
        }
        List<AlterConfigOp> changes = topic.configs().entrySet().stream()
                .filter(wanted ->
                        !wanted.getValue().equals(current.get(wanted.getKey()).value()))
                .map(wanted -> new AlterConfigOp(
                        new ConfigEntry(wanted.getKey(), wanted.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        if (!changes.isEmpty()) {
            Futures.get(admin.incrementalAlterConfigs(Map.of(resource, changes)).all());
        }
    }

    /** A broker hears of a new topic a moment after the controller has made it. */
    private static TopicDescription describe(Admin admin, String topic) {
        Instant deadline = Instant.now().plus(PROPAGATION);
        while (true) {
            try {
                return requireNonNull(
                        Futures.get(admin.describeTopics(List.of(topic)).allTopicNames())
                                .get(topic));
            } catch (KafkaUnavailableException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
                        || Instant.now().isAfter(deadline)) {
                    throw e;
                }
                Threads.pause(Duration.ofMillis(50));
            }
        }
    }
}
