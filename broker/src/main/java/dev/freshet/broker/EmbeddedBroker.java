package dev.freshet.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.config.ConfigException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.EligibleLeaderReplicasVersion;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * A single-node KRaft cluster on loopback. It wants a password, because its topics hold every document and loopback is
 * open to every user of the machine.
 */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int NODE = 1;
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"freshet\" password=\"%1$s\"";

    /** Where the broker listens, and the password that it wants. */
    public static final class Address {
        private final ReservedPorts ports;
        private final String password;
        private final int advertisedPort;

        private Address(ReservedPorts ports, String password, int advertisedPort) {
            this.ports = ports;
            this.password = password;
            this.advertisedPort = advertisedPort;
        }

        /** Its ports are taken from now on. */
        public static Address reserve() {
            ReservedPorts ports = new ReservedPorts();
            return new Address(ports, UUID.randomUUID().toString(), ports.broker);
        }

        /** For a broker that its clients reach through a proxy on another port. */
        public Address behind(int proxyPort) {
            return new Address(ports, password, proxyPort);
        }

        public int port() {
            return ports.broker;
        }

        public Map<String, String> clientProperties() {
            return Map.of(
                    "bootstrap.servers",
                    "127.0.0.1:" + advertisedPort,
                    "security.protocol",
                    "SASL_PLAINTEXT",
                    "sasl.mechanism",
                    "PLAIN",
                    "sasl.jaas.config",
                    (LOGIN + ";").formatted(password));
        }

        @Override
        public String toString() {
            return "127.0.0.1:" + advertisedPort;
        }
    }

    private final CombinedServer server;

    /** @param cleanerInterval how often to look for segments to compact */
    public EmbeddedBroker(Path folder, Address address, Duration cleanerInterval) {
        format(folder);
        Properties settings = new Properties();
        listening(address).forEach((key, value) -> settings.put(key, value.toString()));
        tuning(cleanerInterval).forEach((key, value) -> settings.put(key, value.toString()));
        settings.put("log.dirs", folder.toString());
        server = new CombinedServer(KafkaConfig.fromProps(settings, false), address.ports);
    }

    private static void format(Path folder) {
        if (folder.toString().contains(",")) {
            throw new ConfigException("The data folder's path may not have a comma in it: Kafka would take it for two");
        }
        if (Files.exists(folder.resolve("meta.properties"))) {
            return;
        }
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .addDirectory(folder.toString())
                    .setMetadataLogDirectory(folder.toString())
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    // The one replica is always the right leader, however it went down.
                    .setFeatureLevel(EligibleLeaderReplicasVersion.FEATURE_NAME, (short) 0)
                    .run();
        } catch (Exception e) {
            throw new ConfigException("Cannot prepare " + folder + " for Kafka: " + e.getMessage());
        }
    }

    private static Map<String, Object> listening(Address address) {
        String login = (LOGIN + " user_freshet=\"%1$s\";").formatted(address.password);
        Map<String, Object> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", NODE);
        settings.put(
                "listeners",
                "CLIENT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d".formatted(address.port(), address.ports.controller));
        settings.put("advertised.listeners", "CLIENT://" + address);
        settings.put("controller.quorum.voters", NODE + "@127.0.0.1:" + address.ports.controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("inter.broker.listener.name", "CLIENT");
        settings.put("listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT");
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put("sasl.mechanism.controller.protocol", "PLAIN");
        settings.put("listener.name.client.plain.sasl.jaas.config", login);
        settings.put("listener.name.controller.plain.sasl.jaas.config", login);
        return settings;
    }

    private static Map<String, Object> tuning(Duration cleanerInterval) {
        Map<String, Object> settings = new HashMap<>();
        // With one replica, only the disk protects an acknowledged write.
        settings.put("log.flush.interval.messages", 1);
        for (String topic : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(topic + ".replication.factor", 1);
            settings.put(topic + ".num.partitions", 1);
            // Both coordinators read their whole topic when the broker starts.
            settings.put(topic + ".segment.bytes", 8 << 20);
        }
        settings.put("transaction.state.log.min.isr", 1);
        settings.put("auto.create.topics.enable", false);
        // A laptop may be shut for longer than the default week.
        settings.put("offsets.retention.minutes", Duration.ofDays(3650).toMinutes());

        // There is nobody to wait for: no other broker, and no other member of any group.
        settings.put("group.initial.rebalance.delay.ms", 0);
        settings.put("group.coordinator.append.linger.ms", 0);
        settings.put("add.partitions.to.txn.retry.backoff.ms", 5);
        settings.put("add.partitions.to.txn.retry.backoff.max.ms", 3000);
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", 2000);
        settings.put("broker.heartbeat.interval.ms", 1000);
        settings.put("metadata.max.idle.interval.ms", 0);

        // Partitions must never be leaderless while the broker runs: see CombinedServer.
        settings.put("broker.session.timeout.ms", Duration.ofDays(20).toMillis());
        settings.put("controlled.shutdown.enable", false);

        // The defaults are for a server that has the machine to itself.
        settings.put("num.network.threads", 2);
        settings.put("num.io.threads", 4);
        settings.put("background.threads", 2);
        settings.put("group.coordinator.threads", 1);
        settings.put("log.cleaner.dedupe.buffer.size", 16 << 20);
        settings.put("log.index.size.max.bytes", 1 << 20);
        settings.put("log.segment.bytes", 128 << 20);
        settings.put("log.cleaner.backoff.ms", Math.min(15_000, cleanerInterval.toMillis()));
        return settings;
    }

    @Override
    public void close() {
        server.close();
    }
}
