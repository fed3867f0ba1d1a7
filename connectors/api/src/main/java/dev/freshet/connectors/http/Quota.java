package dev.freshet.connectors.http;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** What an answer says is left of its caller's quota. */
record Quota(long limit, long remaining, Duration untilReset) {
    /** A reset that is a larger number than this is a time, and a smaller one a number of seconds. */
    private static final long LONGEST_DELAY = 1_000_000_000;

    static Optional<Quota> of(Response response) {
        return of(response, "X-RateLimit-").or(() -> of(response, "RateLimit-"));
    }

    private static Optional<Quota> of(Response response, String prefix) {
        Optional<Long> limit = number(response, prefix + "Limit");
        Optional<Long> remaining = number(response, prefix + "Remaining");
        if (limit.isEmpty() || remaining.isEmpty()) {
            return Optional.empty();
        }
        Instant now = response.date("Date").orElseGet(Instant::now);
        return number(response, prefix + "Reset")
                .map(reset -> reset > LONGEST_DELAY ? Instant.ofEpochSecond(reset) : now.plusSeconds(reset))
                .or(() -> response.header(prefix + "Reset").flatMap(Quota::parseTime))
                .filter(reset -> reset.isAfter(now))
                .map(reset -> new Quota(limit.get(), remaining.get(), Duration.between(now, reset)));
    }

    private static Optional<Long> number(Response response, String header) {
        return response.header(header)
                .filter(value -> value.matches("\\d{1,12}"))
                .map(Long::valueOf);
    }

    private static Optional<Instant> parseTime(String text) {
        try {
            return Optional.of(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
