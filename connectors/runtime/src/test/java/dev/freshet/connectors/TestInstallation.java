package dev.freshet.connectors;

import dev.freshet.schemas.Hashes;
import java.util.Map;
import java.util.UUID;

/** An installation without a broker: nothing listens at the address that it gives. */
public record TestInstallation(String uniqueId, String historyTopic, Map<String, Object> clientProperties)
        implements Installation {
    public TestInstallation() {
        this(
                Hashes.of(UUID.randomUUID().toString()),
                "test.history",
                Map.of("bootstrap.servers", "127.0.0.1:1", "security.protocol", "SASL_PLAINTEXT"));
    }
}
