package dev.freshet.query.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OpenIdSettingsTest {
    private final OpenIdSettings google = OpenIdSettings.read(Section.of(
                    Map.of(
                            "issuer",
                            "https://accounts.google.com",
                            "client-id",
                            "freshet",
                            "domains",
                            List.of("Example.com")),
                    Map.of()))
            .orElseThrow();

    @Test
    void shouldAdmitOnlyTheDomainsOwnAccounts() {
        assertThat(google.callerOf(Map.of("email", "ada@EXAMPLE.com", "hd", "example.com"))
                        .admin())
                .isFalse();

        for (Map<String, Object> claims : List.<Map<String, Object>>of(
                Map.of("email", "ada@example.com"),
                Map.of("email", "eve@sub.example.com", "hd", "example.com"),
                Map.of("email", "ada@example.com", "hd", "example.org"))) {
            assertThatThrownBy(() -> google.callerOf(claims)).hasMessageContaining("not of a domain");
        }
    }

    @Test
    void shouldRefuseATokenWhoseGroupsAreLeftOut() {
        assertThatThrownBy(() -> google.callerOf(Map.of(
                        "email", "ada@example.com", "hd", "example.com", "_claim_names", Map.of("groups", "src1"))))
                .hasMessageContaining("overage");
    }
}
