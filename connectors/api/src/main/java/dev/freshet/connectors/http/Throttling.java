package dev.freshet.connectors.http;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Tells an answer that means "not so fast" from one that is about the request. It sees every answer. */
public interface Throttling {
    /** 429, and any failure with {@code Retry-After} or with no quota left, as GitHub's 403. */
    Throttling STANDARD = response -> {
        if (response.status() < 400 || response.status() == 401) {
            return Optional.empty();
        }
        Optional<Duration> asked = retryAfter(response).or(() -> untilQuotaReturns(response));
        return response.status() == 429 ? Optional.of(asked.orElse(Duration.ZERO)) : asked;
    };

    /**
     * How long all of the source's calls should pause. Zero leaves that to the back-off.
     *
     * @return empty if the answer is not throttling, in which case {@link #STANDARD} is asked
     * @throws IOException to fail the call, as for a 200 that says that the token has expired
     */
    Optional<Duration> pauseFor(Response response) throws IOException;

    private static Optional<Duration> retryAfter(Response response) {
        return response.header("Retry-After")
                .filter(value -> value.matches("\\d{1,12}(\\.\\d+)?"))
                .map(seconds -> Duration.ofMillis((long) (Double.parseDouble(seconds) * 1000)))
                .or(() -> response.date("Retry-After").map(time -> until(time, response)));
    }

    private static Optional<Duration> untilQuotaReturns(Response response) {
        boolean refused = response.status() == 403 || response.status() == 429;
        if (!refused || !response.header("X-RateLimit-Remaining").orElse("").equals("0")) {
            return Optional.empty();
        }
        return Optional.of(response.header("X-RateLimit-Reset")
                .filter(value -> value.matches("\\d{1,12}"))
                .map(seconds -> until(Instant.ofEpochSecond(Long.parseLong(seconds)), response))
                .orElse(Duration.ZERO));
    }

    /** By the server's clock, which ours may not agree with. */
    private static Duration until(Instant time, Response response) {
        return Duration.between(response.date("Date").orElseGet(Instant::now), time);
    }
}
