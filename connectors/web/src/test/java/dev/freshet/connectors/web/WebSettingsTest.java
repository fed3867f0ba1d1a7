package dev.freshet.connectors.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.TestExtractor;
import dev.freshet.connectors.sync.SourceDefinition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads settings only. Nothing is crawled. */
class WebSettingsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            /docs/index.html, HTTPS://Example.com:443/%64ocs/a/../b?z=1, true
            /docs/, https://example.com/docs, true
            /docs, https://example.com/docs/a, true
            /docs, https://example.com/docs-old/a, false
            /docs/v1.2, https://example.com/docs/v1.1/a, false
            /docs/, https://example.com/docs/%2E%2E/admin, false
            /docs/, https://example.com/docs/..%2fadmin, false
            /docs/, https://example.com/docs/..;/admin, false
            /docs/, http://example.com/docs/a, false
            /docs/, https://example.com:8443/docs/a, false
            '', https://example.com/a, true
            '', https://example.com.example.org/a, false
            '', https://example.com@example.org/a, false
            """)
    void shouldScopeACrawlToItsStartsFolder(String start, String address, boolean within) {
        CrawlScope scope =
                read(Map.of("start-urls", "https://example.com" + start)).scope();

        assertThat(CrawlScope.normalise(address).filter(scope::contains).isPresent())
                .isEqualTo(within);
    }

    @Test
    void shouldRefuseSettingsThatCannotWork() {
        assertThatThrownBy(() -> read(Map.of())).hasMessage("'start-urls' or 'sitemap' is required");
        assertThatThrownBy(() -> read(Map.of("sitemap", "https://me:hunter2@example.com/map.xml")))
                .hasMessageContaining("without a user name")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(
                        () -> read(Map.of("start-urls", "https://example.com/", "prefixes", "https://example.com/a")))
                .hasMessageContaining("outside 'prefixes'");
    }

    @Test
    void shouldCrawlHourlyByDefault() {
        Section section = Section.of(Map.of("type", "web", "start-urls", "https://example.com/"), Map.of());
        try (Extractor extractor = TestExtractor.create()) {
            SourceDefinition definition = SourceDefinition.read("site", section, Path.of("data"), extractor);

            assertThat(definition.pollInterval()).isEqualTo(Duration.ofHours(1));
            assertThat(definition.listInterval()).isEqualTo(Duration.ofDays(1));
        }
    }

    private static WebSettings read(Map<String, String> settings) {
        return WebSettings.read(Section.of(settings, Map.of()));
    }
}
