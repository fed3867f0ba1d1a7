package dev.freshet.models.chat;

import dev.freshet.models.remote.Endpoints;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.openai.OpenAiStreamingChatModel;
import java.net.http.HttpClient;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Any server that speaks OpenAI's chat completions API. */
final class OpenAiProvider implements Provider {
    private final ChatSpec spec;
    private final String baseUrl;
    private final @Nullable String key;
    private final HttpClient http = Endpoints.newClient();
    private final ParameterSupport dialect = new ParameterSupport("stream_options", "max_tokens", "temperature");

    OpenAiProvider(ChatSpec spec) {
        this.spec = spec;
        this.baseUrl = Endpoints.checkedUrl("chat", spec.baseUrl());
        this.key = Endpoints.checkedKey("chat", spec.apiKey());
    }

    @Override
    public StreamingChatModel modelFor(PendingReply reply) {
        var model = OpenAiStreamingChatModel.builder()
                .httpClientBuilder(new EventTransport(spec, http, dialect, reply))
                .baseUrl(baseUrl)
                .modelName(spec.model())
                .maxTokens(spec.maxTokens())
                .temperature(spec.temperature());
        if (spec.apiVersion() == null) {
            return model.apiKey(key).build();
        }
        // Azure would take a bearer token for one of Entra's.
        return model.customQueryParams(Map.of("api-version", spec.apiVersion()))
                .customHeaders(key == null ? Map.of() : Map.of("api-key", key))
                .build();
    }
}
