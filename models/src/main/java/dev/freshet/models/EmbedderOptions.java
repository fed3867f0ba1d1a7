package dev.freshet.models;

import dev.freshet.models.aws.AwsAccess;
import dev.freshet.schemas.InvalidInputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Settings that do not change the vectors. Null takes the provider's default.
 *
 * @param timeout for one call with passages to a remote model
 */
public record EmbedderOptions(
        @Nullable String apiKey,
        @Nullable Integer batchSize,
        @Nullable Integer concurrency,
        Duration timeout,
        AwsAccess aws) {

    public static final EmbedderOptions DEFAULTS = new EmbedderOptions(null, null, null, Duration.ofSeconds(60));

    public EmbedderOptions {
        requirePositive("embedding.batch-size", batchSize);
        requirePositive("embedding.concurrency", concurrency);
        if (timeout.isNegative() || timeout.isZero()) {
            throw new InvalidInputException("'embedding.timeout' must be longer than zero");
        }
    }

    public EmbedderOptions(
            @Nullable String apiKey, @Nullable Integer batchSize, @Nullable Integer concurrency, Duration timeout) {
        this(apiKey, batchSize, concurrency, timeout, AwsAccess.AMBIENT);
    }

    private static void requirePositive(String setting, @Nullable Integer value) {
        if (value != null && value < 1) {
            throw new InvalidInputException("'%s' is %d; it must be at least 1".formatted(setting, value));
        }
    }

    @Override
    public String toString() {
        return "EmbedderOptions[apiKey=%s, batchSize=%s, concurrency=%s, timeout=%s, aws=%s]"
                .formatted(apiKey == null ? "none" : "hidden", batchSize, concurrency, timeout, aws);
    }
}
