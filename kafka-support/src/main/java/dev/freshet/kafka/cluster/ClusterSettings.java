package dev.freshet.kafka.cluster;

import dev.freshet.backbone.config.Section;
import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka, and how Freshet's topics are laid out on it.
 *
 * @param client properties for every client, among them {@code bootstrap.servers}
 * @param partitions null keeps the count that the topics already have
 * @param replication null takes the broker's default
 * @param eraseAfter deleted text leaves every file within this time
 * @param tombstoneRetention a reader that was away for longer cannot trust its place
 */
public record ClusterSettings(
        Map<String, String> client,
        Topics topics,
        @Nullable Integer partitions,
        @Nullable Integer replication,
        Duration eraseAfter,
        Duration tombstoneRetention) {

    /** Set by Freshet for each client: its promises rest on them. */
    private static final Set<String> RESERVED = Set.of(
            "acks",
            "auto.offset.reset",
            "enable.auto.commit",
            "enable.idempotence",
            "group.id",
            "group.instance.id",
            "isolation.level",
            "key.deserializer",
            "key.serializer",
            "transactional.id",
            "value.deserializer",
            "value.serializer");

    public static ClusterSettings read(Section root) {
        Section kafka = root.section("kafka");
        Set<String> names = new TreeSet<>(ProducerConfig.configNames());
        names.addAll(ConsumerConfig.configNames());
        names.addAll(AdminClientConfig.configNames());
        // Plug-ins, such as a cloud's login handler, read properties that Kafka's own lists lack.
        kafka.keys().stream()
                .filter(key -> isPluginProperty(key, names))
                .toList()
                .forEach(names::add);
        Map<String, String> client = kafka.properties(names);
        for (String name : client.keySet()) {
            if (RESERVED.contains(name)) {
                throw kafka.invalid(name, "cannot be set: Freshet's guarantees depend on it");
            }
        }
        String prefix = kafka.text("topic-prefix").orElse(Topics.DEFAULT_PREFIX);
        if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw kafka.invalid("topic-prefix", "must be 1 to 100 letters, digits, '.', '_' or '-'");
        }
        Section retention = root.section("retention");
        return new ClusterSettings(
                client,
                new Topics(prefix),
                kafka.integer("partitions", 1, 4096).orElse(null),
                kafka.integer("replication", 1, 32).orElse(null),
                retention.duration("erase-after", Duration.ofSeconds(4)).orElse(Duration.ofDays(1)),
                retention.duration("tombstones", Duration.ofSeconds(1)).orElse(Duration.ofDays(7)));
    }

    private static boolean isPluginProperty(String key, Set<String> known) {
        return key.contains(".")
                && known.stream().noneMatch(name -> name.startsWith(key.substring(0, key.indexOf('.') + 1)));
    }

    /** Whether Freshet is to start a broker of its own. */
    public boolean isEmbedded() {
        return !client.containsKey(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
    }

    public ClusterSettings with(Map<String, String> connection) {
        Map<String, String> properties = new HashMap<>(client);
        properties.putAll(connection);
        return new ClusterSettings(properties, topics, partitions, replication, eraseAfter, tombstoneRetention);
    }

    /** Erasure takes up to three steps of this length: a segment ages, a sweep closes it, the cleaner rewrites it. */
    public Duration erasureStep() {
        return eraseAfter.dividedBy(4);
    }

    @Override
    public String toString() {
        return "Kafka at " + client.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
    }
}
