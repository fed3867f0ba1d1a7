package dev.freshet.connectors.atlassian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.contract.FakeService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SiteSettingsTest {
    @Test
    void shouldGuessTheEditionAndAddCloudsPathOnce() {
        SiteSettings cloud = read(
                "url",
                "https://acme.atlassian.net/wiki/",
                "user",
                "ada@example.com",
                "api-url",
                "https://gateway.example.com/ex/confluence/1");
        assertThat(cloud.cloud()).isTrue();
        assertThat(cloud.site()).isEqualTo("https://acme.atlassian.net/wiki");
        assertThat(cloud.api()).isEqualTo("https://gateway.example.com/ex/confluence/1/wiki");

        SiteSettings own = read("url", "https://example.com/confluence/");
        assertThat(own.cloud()).isFalse();
        assertThat(own.api()).isEqualTo("https://example.com/confluence");
    }

    @Test
    void shouldNameTheSettingThatIsWrong() {
        assertThatThrownBy(() -> read("url", "https://acme.atlassian.net")).hasMessageContaining("user");
        assertThatThrownBy(() -> read("url", "https://example.com", "user", "ada"))
                .hasMessageContaining("edition");
        assertThatThrownBy(() -> read("url", "https://example.com", "spaces", List.of()))
                .hasMessageContaining("spaces");
    }

    private static SiteSettings read(Object... settings) {
        Map<String, Object> all = FakeService.object(settings);
        all.put("token", "a-token");
        return SiteSettings.read(Section.of(all, Map.of()), "spaces", "/wiki");
    }
}
