package dev.freshet.models.chat;

import static dev.freshet.models.LoopbackServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.List;
import java.util.Map;

final class OpenAiWire extends ChatWire {
    OpenAiWire(HttpExchange exchange) throws IOException {
        super(exchange, "text/event-stream");
        choice(Map.of("index", 0, "delta", Map.of("role", "assistant", "content", "")));
    }

    @Override
    void token(String text) throws IOException {
        choice(Map.of("index", 0, "delta", Map.of("content", text)));
    }

    @Override
    void filler(String padding) throws IOException {
        write((": " + padding + "\n\n").getBytes(UTF_8));
    }

    @Override
    void overloaded(String message) throws IOException {
        data(json(Map.of("error", Map.of("type", "overloaded_error", "message", message))));
        data("[DONE]");
    }

    @Override
    void malformed(String payload) throws IOException {
        data(payload);
    }

    @Override
    void end(boolean truncated, int inputTokens, int outputTokens) throws IOException {
        finish(truncated ? "length" : "stop");
        data(json(Map.of(
                "choices",
                List.of(),
                "usage",
                Map.of("prompt_tokens", inputTokens, "completion_tokens", outputTokens))));
        data("[DONE]");
    }

    void finish(String reason) throws IOException {
        choice(Map.of("index", 0, "delta", Map.of(), "finish_reason", reason));
    }

    private void choice(Map<String, ?> choice) throws IOException {
        data(json(Map.of("object", "chat.completion.chunk", "choices", List.of(choice))));
    }

    void data(String data) throws IOException {
        write(("data: " + data + "\n\n").getBytes(UTF_8));
    }
}
