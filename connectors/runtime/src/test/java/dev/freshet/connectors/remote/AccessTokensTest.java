package dev.freshet.connectors.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Secret;
import dev.freshet.connectors.SourceUnavailableException;
import dev.freshet.connectors.http.Credentials;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccessTokensTest {
    @Test
    void shouldReplaceATokenOnlyOnceItIsAboutToExpire() throws IOException {
        Deque<Duration> lifetimes = new ArrayDeque<>(List.of(Duration.ZERO, Duration.ofHours(1)));
        Credentials tokens = AccessTokens.essential(
                () -> new AccessTokens.Token(new Secret("t" + lifetimes.size(), null), lifetimes.pop()));

        assertThat(List.of(tokens.headers(), tokens.headers(), tokens.headers()))
                .extracting(headers -> headers.get("Authorization"))
                .containsExactly("Bearer t2", "Bearer t1", "Bearer t1");
    }

    @Test
    void shouldTakeARefusalForAMissingRightOnlyWhereTheTokenIsAuxiliary() {
        AccessTokens.Issuer refusing = () -> {
            throw new RefusedException("No");
        };
        AccessTokens.Issuer unreachable = () -> {
            throw new IOException("Down");
        };

        assertThatThrownBy(AccessTokens.auxiliary(refusing)::headers).isInstanceOf(RefusedException.class);
        assertThatThrownBy(AccessTokens.auxiliary(unreachable)::headers).isInstanceOf(SourceUnavailableException.class);
        assertThatThrownBy(AccessTokens.essential(refusing)::headers).isInstanceOf(SourceUnavailableException.class);
    }
}
