package dev.freshet.models.chat;

import dev.freshet.models.aws.AwsAccess;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a chat model.
 *
 * @param baseUrl may be null only for Bedrock
 * @param apiVersion makes an OpenAI endpoint an Azure one
 * @param temperature null leaves it to the server
 * @param timeout for a whole reply
 * @param tokenTimeout for the first token, and for each one after it
 */
public record ChatSpec(
        String provider,
        @Nullable String baseUrl,
        String model,
        @Nullable String apiKey,
        @Nullable String apiVersion,
        @Nullable String region,
        AwsAccess aws,
        int maxTokens,
        @Nullable Double temperature,
        Duration timeout,
        Duration tokenTimeout) {

    public static final int MAX_TOKENS = 1024;
    public static final Duration TIMEOUT = Duration.ofMinutes(3);
    public static final Duration TOKEN_TIMEOUT = Duration.ofMinutes(1);

    /** Far beyond any honest reply, so only a server that ignores {@code maxTokens} gets here. */
    int maxReplyChars() {
        return 16_384 + 32 * maxTokens;
    }

    /** Each token comes wrapped in an event. */
    long maxResponseBytes() {
        return (4 << 20) + 1024L * maxTokens;
    }

    @Override
    public String toString() {
        return "ChatSpec[provider=%s, baseUrl=%s, model=%s, apiKey=%s, region=%s, maxTokens=%d]"
                .formatted(provider, baseUrl, model, apiKey == null ? "none" : "hidden", region, maxTokens);
    }
}
