package dev.freshet.models.chat;

import dev.freshet.models.remote.Endpoints;
import dev.freshet.schemas.InvalidInputException;
import dev.langchain4j.model.anthropic.AnthropicStreamingChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import java.net.http.HttpClient;
import java.util.Optional;

/** Anthropic's Messages API. */
final class AnthropicProvider implements Provider {
    private final ChatSpec spec;
    private final String baseUrl;
    private final String key;
    private final HttpClient http = Endpoints.newClient();
    private final ParameterSupport dialect = new ParameterSupport("temperature");

    AnthropicProvider(ChatSpec spec) {
        this.spec = spec;
        this.baseUrl = Endpoints.checkedUrl("chat", spec.baseUrl());
        this.key = Optional.ofNullable(Endpoints.checkedKey("chat", spec.apiKey()))
                .orElseThrow(() -> new InvalidInputException("'chat.api-key' is needed with the provider 'anthropic'"));
    }

    @Override
    public StreamingChatModel modelFor(PendingReply reply) {
        return AnthropicStreamingChatModel.builder()
                .httpClientBuilder(new EventTransport(spec, http, dialect, reply))
                .baseUrl(baseUrl)
                .apiKey(key)
                .modelName(spec.model())
                .maxTokens(spec.maxTokens())
                .temperature(spec.temperature())
                .build();
    }
}
