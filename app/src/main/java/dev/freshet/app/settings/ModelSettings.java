package dev.freshet.app.settings;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.models.aws.AwsAccess;
import dev.freshet.models.chat.ChatSpec;
import dev.freshet.models.chat.Chats;
import dev.freshet.models.hub.Hub;
import dev.freshet.models.rerank.RerankSpec;
import dev.freshet.models.rerank.Rerankers;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The models that serve questions. Unlike the embedding model, they can change without a rebuild. */
public record ModelSettings(Optional<ChatSpec> chat, Optional<RerankSpec> rerank) {
    static final List<String> AWS_KEYS =
            List.of("region", "access-key-id", "secret-access-key", "session-token", "profile", "instance-credentials");

    private static final List<String> CHAT_KEYS = List.of(
            "base-url", "model", "api-key", "api-version", "max-tokens", "temperature", "timeout", "token-timeout");
    private static final List<String> RERANKERS =
            List.of(Rerankers.BUILTIN, Rerankers.LOCAL, Rerankers.COHERE, Rerankers.ONNX, Rerankers.NONE);
    private static final List<String> RERANK_KEYS = List.of("base-url", "model", "api-key", "path", "max-tokens");
    private static final Duration SHORTEST = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofHours(1);

    public static ModelSettings from(Section root) {
        Section chat = root.section("chat");
        Section rerank = root.section("rerank");
        return new ModelSettings(
                provider(chat, Chats.PROVIDERS, List.of(CHAT_KEYS, AWS_KEYS)).map(name -> readChat(chat, name)),
                provider(rerank, RERANKERS, List.of(RERANK_KEYS))
                        .or(() -> Optional.of(Rerankers.BUILTIN))
                        .flatMap(name -> readRerank(rerank, name)));
    }

    /** Empty only when none of the section's keys is set, so that a forgotten provider does not pass in silence. */
    private static Optional<String> provider(Section settings, List<String> providers, List<List<String>> keys) {
        Optional<String> provider = settings.choice("provider", providers);
        if (provider.isEmpty()
                && keys.stream()
                        .flatMap(List::stream)
                        .anyMatch(key -> settings.text(key).isPresent())) {
            throw settings.missing("provider");
        }
        return provider;
    }

    private static ChatSpec readChat(Section settings, String provider) {
        boolean bedrock = provider.equals(Chats.BEDROCK);
        if (!bedrock) {
            refuse(settings, AWS_KEYS, Chats.BEDROCK);
        }
        if (!provider.equals(Chats.OPENAI)) {
            refuse(settings, List.of("api-version"), Chats.OPENAI);
        }
        return new ChatSpec(
                provider,
                bedrock ? settings.url("base-url").map(URI::toString).orElse(null) : baseUrl(settings),
                settings.required("model"),
                provider.equals(Chats.ANTHROPIC) ? settings.required("api-key") : secret(settings, "api-key"),
                settings.text("api-version").orElse(null),
                settings.text("region").orElse(null),
                readAws(settings),
                settings.integer("max-tokens", 1, 131_072).orElse(ChatSpec.MAX_TOKENS),
                temperature(settings),
                timeout(settings, "timeout", ChatSpec.TIMEOUT),
                timeout(settings, "token-timeout", ChatSpec.TOKEN_TIMEOUT));
    }

    private static @Nullable Double temperature(Section settings) {
        String text = settings.text("temperature").orElse(null);
        if (text != null && (!text.matches("\\d*\\.?\\d+") || Double.parseDouble(text) > 2)) {
            throw settings.invalid("temperature", "is '%s'; it must be a number from 0 to 2".formatted(text));
        }
        return text == null ? null : Double.valueOf(text);
    }

    private static Optional<RerankSpec> readRerank(Section settings, String provider) {
        refuseUnless(settings, provider, "base-url", Rerankers.COHERE);
        refuseUnless(settings, provider, "api-key", Rerankers.COHERE);
        refuseUnless(settings, provider, "model", Rerankers.COHERE, Rerankers.LOCAL);
        refuseUnless(settings, provider, "path", Rerankers.ONNX);
        refuseUnless(settings, provider, "max-tokens", Rerankers.ONNX, Rerankers.LOCAL);
        Optional<Integer> candidates = settings.integer("candidates", 1, 200);
        int maxTokens = settings.integer("max-tokens", 16, 8192).orElse(RerankSpec.Onnx.MAX_TOKENS);
        Duration timeout = timeout(
                settings,
                "timeout",
                provider.equals(Rerankers.COHERE) ? RerankSpec.Cohere.TIMEOUT : RerankSpec.Onnx.TIMEOUT);
        return Optional.ofNullable(
                switch (provider) {
                    case Rerankers.BUILTIN ->
                        new RerankSpec.Builtin(candidates.orElse(RerankSpec.Builtin.CANDIDATES), timeout);
                    case Rerankers.LOCAL ->
                        new RerankSpec.Local(
                                localModel(settings),
                                maxTokens,
                                candidates.orElse(RerankSpec.Builtin.CANDIDATES),
                                timeout);
                    case Rerankers.COHERE ->
                        new RerankSpec.Cohere(
                                baseUrl(settings),
                                settings.required("model"),
                                secret(settings, "api-key"),
                                candidates.orElse(RerankSpec.CANDIDATES),
                                timeout);
                    case Rerankers.ONNX ->
                        new RerankSpec.Onnx(
                                settings.path("path").orElseThrow(() -> settings.missing("path")),
                                maxTokens,
                                candidates.orElse(RerankSpec.CANDIDATES),
                                timeout);
                    default -> null;
                });
    }

    private static void refuseUnless(Section settings, String provider, String key, String... takers) {
        if (!List.of(takers).contains(provider)) {
            refuse(settings, List.of(key), String.join("' or 'provider: ", takers));
        }
    }

    /** The absolute path of a folder, if there is one of that name, and otherwise a name on the hub. */
    static String localModel(Section settings) {
        String model = settings.required("model");
        Path folder = settings.path("model").orElseThrow().toAbsolutePath().normalize();
        return Hub.isName(model) && !Files.isDirectory(folder) ? model : folder.toString();
    }

    static AwsAccess readAws(Section settings) {
        String token = secret(settings, "session-token");
        boolean hasKeys = token != null
                || secret(settings, "access-key-id") != null
                || secret(settings, "secret-access-key") != null;
        return new AwsAccess(
                hasKeys ? settings.required("access-key-id") : null,
                hasKeys ? settings.required("secret-access-key") : null,
                token,
                settings.text("profile").orElse(null),
                settings.flag("instance-credentials").orElse(false));
    }

    /** No default: text leaves the machine only for a destination that the configuration names. */
    static String baseUrl(Section settings) {
        return settings.url("base-url")
                .orElseThrow(() -> settings.missing("base-url"))
                .toString();
    }

    static void refuse(Section settings, List<String> keys, String theirProvider) {
        for (String key : keys) {
            if (settings.text(key).isPresent()) {
                throw settings.invalid(key, "applies only with 'provider: %s'".formatted(theirProvider));
            }
        }
    }

    private static Duration timeout(Section settings, String key, Duration usual) {
        Duration timeout = settings.duration(key, SHORTEST).orElse(usual);
        if (timeout.compareTo(LONGEST) > 0) {
            throw settings.invalid(key, "must be at most 1h");
        }
        return timeout;
    }

    private static @Nullable String secret(Section settings, String key) {
        return settings.secret(key).map(Secret::value).orElse(null);
    }
}
