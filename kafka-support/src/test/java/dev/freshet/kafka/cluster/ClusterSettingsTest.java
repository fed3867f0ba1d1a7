package dev.freshet.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import dev.freshet.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClusterSettingsTest {
    @Test
    void shouldPassClientPropertiesThroughInEitherSpelling() {
        ClusterSettings settings = read(
                Map.of(
                        "bootstrap-servers",
                        List.of("a:1", "b:2"),
                        "ssl.truststore.location",
                        "/ca.p12",
                        "vendor.login.role",
                        "r"),
                Map.of("FRESHET_KAFKA_SASL_JAAS_CONFIG", "Module required a=\"x, y\";"));

        assertThat(settings.client())
                .isEqualTo(Map.of(
                        "bootstrap.servers", "a:1,b:2",
                        "ssl.truststore.location", "/ca.p12",
                        "vendor.login.role", "r",
                        "sasl.jaas.config", "Module required a=\"x, y\";"));
        assertThat(settings.isEmbedded()).isFalse();
        assertThat(settings.toString()).doesNotContain("Module");
    }

    @Test
    void shouldRefuseMistypedPropertiesAndThoseThatWouldBreakAPromise() {
        assertThatThrownBy(() -> read(Map.of("sasl.mechanizm", "PLAIN"), Map.of()))
                .hasMessageContaining("did you mean 'kafka.sasl.mechanism'?");
        assertThatThrownBy(() -> read(Map.of("isolation-level", "read_uncommitted"), Map.of()))
                .hasMessageContaining("cannot be set");
    }

    @Test
    void shouldPinTheDefaults() {
        assertThat(read(Map.of(), Map.of()))
                .isEqualTo(new ClusterSettings(
                        Map.of(), new Topics("freshet"), null, null, Duration.ofDays(1), Duration.ofDays(7)));
    }

    private static ClusterSettings read(Map<String, ?> kafka, Map<String, String> environment) {
        Section root = Section.of(Map.of("kafka", kafka), environment);
        ClusterSettings settings = ClusterSettings.read(root);
        root.rejectUnknownKeys();
        return settings;
    }
}
