package dev.freshet.connectors.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.schemas.Readers;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;

class DatabaseSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            host: db;encrypt=false | must be a host name
            tls-certificate: ca.pem | only with
            debezium: { snapshot.mode: always } | cannot be set
            tables: { plans: {}, dbo.plans: {} } | listed already
            tables: { plans: { readers-column: who, readers: [everyone] } } | cannot be used under
            tables: { plans: { readers-column: "" } } | is empty
            tables: { plans: { readers: "" } } | is empty
            tables: { plans: { columns: [] } } | is empty
            tables: { plans: { url: "https://{host}/plans" } } | after the host
            catalogue: { types: [index] } | may hold only
            catalogue: { enabled: false } | is required
            """)
    void shouldNameABadSetting(String yaml, String problem) {
        Map<String, Object> settings = new HashMap<>(
                Map.of("type", "sqlserver", "host", "127.0.0.1", "database", "billing", "user", "freshet"));
        settings.putAll(new Yaml().<Map<String, Object>>load(yaml));
        assertThatThrownBy(() -> SourceDefinition.read(
                        "billing", Section.of(settings, Map.of()), Path.of("data"), TestExtractor.create()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(problem);
    }

    @Test
    void shouldReadOnlyWhatIsUnderstoodOfAReadersColumn() {
        assertThat(RowReaders.parse("group:finance, Ann@example.com, staff, user:, Everyone"))
                .isEqualTo(Readers.anyOf(List.of("group:finance", "user:ann@example.com")));
        assertThat(RowReaders.parse("[\"group:a,b\", 7, null]")).isEqualTo(Readers.anyOf(List.of("group:a,b")));
        assertThat(RowReaders.parse("[broken, everyone")).isEqualTo(Readers.nobody());
        assertThat(RowReaders.parse("{\"a\": \"x, everyone, y\"}")).isEqualTo(Readers.nobody());
        assertThat(RowReaders.parse("")).isEqualTo(Readers.nobody());
    }
}
