package dev.freshet.query.slack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.backbone.config.Secret;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SlackSignatureTest {
    private static final Instant SENT = Instant.ofEpochSecond(1_700_000_000);

    @Test
    void shouldAcceptAKnownSignatureForFiveMinutesEitherWay() {
        assertThat(isValid("text=a%20b", SENT.plusSeconds(300))).isTrue();
        assertThat(isValid("text=a%20b", SENT.plusSeconds(301))).isFalse();
        assertThat(isValid("text=a%20b", SENT.minusSeconds(301))).isFalse();
        assertThat(isValid("text=a+b", SENT)).isFalse();
    }

    private static boolean isValid(String body, Instant now) {
        return SlackSignature.isValid(
                new Secret("test-secret", null),
                "1700000000",
                body.getBytes(UTF_8),
                "v0=650584f714f4cef88f6195d342c8b86576ea4b1555036d46903aad38623746d7",
                now);
    }
}
