package dev.freshet.models.chat;

import dev.freshet.schemas.InvalidInputException;
import java.util.List;

/** Opens the chat model that the configuration names. */
public final class Chats {
    public static final String OPENAI = "openai";
    public static final String ANTHROPIC = "anthropic";
    public static final String BEDROCK = "bedrock";
    public static final List<String> PROVIDERS = List.of(OPENAI, ANTHROPIC, BEDROCK);

    private Chats() {}

    /**
     * Makes no network call.
     *
     * @throws InvalidInputException naming the setting that cannot work
     */
    public static Chat open(ChatSpec spec) {
        Provider provider = switch (spec.provider()) {
            case OPENAI -> new OpenAiProvider(spec);
            case ANTHROPIC -> new AnthropicProvider(spec);
            case BEDROCK -> new BedrockProvider(spec);
            default ->
                throw new InvalidInputException(
                        "'chat.provider' is '%s'; it must be one of %s".formatted(spec.provider(), PROVIDERS));
        };
        return new StreamingChat(spec, provider);
    }
}
