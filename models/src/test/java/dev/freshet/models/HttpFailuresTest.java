package dev.freshet.models;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.models.EmbeddingException.Kind;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpFailuresTest {
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");
    private static final String REQUEST = "{\"input\":[\"an unknown model of car\"],\"dimensions\":8}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            400 | no                                                 | REJECTED
            400 | Cannot embed: an unknown model of car              | REJECTED
            413 | no                                                 | REJECTED
            500 | the input length exceeds the context length        | REJECTED
            400 | This model does not support specifying dimensions. | MISCONFIGURED
            400 | Invalid model name                                 | MISCONFIGURED
            401 | no                                                 | MISCONFIGURED
            404 | no                                                 | MISCONFIGURED
            429 | insufficient_quota                                 | MISCONFIGURED
            408 | no                                                 | UNAVAILABLE
            429 | no                                                 | UNAVAILABLE
            503 | no                                                 | UNAVAILABLE
            """)
    void shouldTellWhatCanBeRetried(int status, String response, Kind kind) {
        assertThat(HttpFailures.classify(status, headers("Server", "x"), response, REQUEST, NOW)
                        .kind())
                .isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Retry-After    | 7                             | PT7S
            Retry-After    | 0.5                           | PT0.5S
            Retry-After    | Wed, 01 Jan 2025 00:00:30 GMT | PT30S
            Retry-After    | Tue, 31 Dec 2024 00:00:00 GMT | PT0S
            Retry-After    | 99999999999999999999999       | PT1H
            retry-after-ms | 250                           | PT0.25S
            Retry-After    | soon                          | PT2S
            """)
    void shouldReadHowLongToWait(String header, String value, Duration wait) {
        EmbeddingException failure = HttpFailures.classify(429, headers(header, value), "", REQUEST, NOW);

        assertThat(failure.retryAfter().orElse(null)).isEqualTo(wait);
    }

    private static HttpHeaders headers(String name, String value) {
        return HttpHeaders.of(Map.of(name, List.of(value)), (anyName, anyValue) -> true);
    }
}
