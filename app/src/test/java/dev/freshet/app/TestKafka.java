package dev.freshet.app;

import dev.freshet.broker.EmbeddedBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.common.utils.AppInfoParser;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** One real broker for all tests: in a container where there is a Docker engine, and otherwise the embedded one. */
final class TestKafka {
    private static Map<String, String> client;

    private TestKafka() {}

    /** The {@code kafka} section for an installation of its own, under a new topic prefix. */
    static Map<String, Object> newInstallation() {
        Map<String, Object> section = new HashMap<>(client());
        section.put("topic-prefix", "t" + UUID.randomUUID().toString().substring(0, 8));
        section.put("partitions", "2");
        return section;
    }

    private static synchronized Map<String, String> client() {
        if (client == null) {
            client = hasDocker() ? container() : embedded();
        }
        return client;
    }

    private static boolean hasDocker() {
        boolean likely = System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock"));
        return likely && DockerClientFactory.instance().isDockerAvailable();
    }

    private static Map<String, String> container() {
        KafkaContainer kafka = new KafkaContainer("apache/kafka:" + AppInfoParser.getVersion())
                .withEnv("KAFKA_LOG_CLEANER_BACKOFF_MS", "250")
                .withEnv("KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS", "1000");
        kafka.start();
        return Map.of("bootstrap.servers", kafka.getBootstrapServers());
    }

    private static Map<String, String> embedded() {
        Path folder = Path.of("target", "test-kafka" + System.getProperty("freshet.test.fork", ""))
                .toAbsolutePath();
        FileSystemUtils.deleteRecursively(folder.toFile());
        EmbeddedBroker.Address address = EmbeddedBroker.Address.reserve();
        // It goes with the JVM.
        EmbeddedBroker unused = new EmbeddedBroker(folder, address, Duration.ofMillis(250));
        return address.clientProperties();
    }
}
