package dev.freshet.models.chat;

import static dev.freshet.models.LoopbackServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AnthropicChatTest extends ChatContract {
    @Override
    String provider() {
        return Chats.ANTHROPIC;
    }

    @Override
    ChatWire wire(HttpExchange exchange) throws IOException {
        return new Wire(exchange);
    }

    @Test
    void shouldSendTheKeyAndTheSystemMessageInTheirOwnPlaces() throws IOException {
        stream(ChatContract::sayOk);

        chat().complete(MESSAGES, tokens::add);

        assertThat(server.lastRequest().uri()).hasPath("/messages");
        assertThat(server.lastRequest().header("x-api-key")).isEqualTo(KEY);
        assertThat(server.lastRequest().json().at("/system/0/text").asText()).isEqualTo("Be brief.");
    }

    private static final class Wire extends ChatWire {
        Wire(HttpExchange exchange) throws IOException {
            super(exchange, "text/event-stream");
            event("message_start", Map.of("message", Map.of("id", "msg_1", "role", "assistant")));
            event("content_block_start", Map.of("index", 0, "content_block", Map.of("type", "text", "text", "")));
        }

        @Override
        void token(String text) throws IOException {
            event("content_block_delta", Map.of("index", 0, "delta", Map.of("type", "text_delta", "text", text)));
        }

        @Override
        void filler(String padding) throws IOException {
            event("ping", Map.of("padding", padding));
        }

        @Override
        void overloaded(String message) throws IOException {
            event("error", Map.of("error", Map.of("type", "overloaded_error", "message", message)));
        }

        @Override
        void malformed(String payload) throws IOException {
            send("content_block_delta", payload);
        }

        @Override
        void end(boolean truncated, int inputTokens, int outputTokens) throws IOException {
            event("content_block_stop", Map.of("index", 0));
            event(
                    "message_delta",
                    Map.of(
                            "delta", Map.of("stop_reason", truncated ? "max_tokens" : "end_turn"),
                            "usage", Map.of("input_tokens", inputTokens, "output_tokens", outputTokens)));
            event("message_stop", Map.of());
        }

        private void event(String type, Map<String, ?> fields) throws IOException {
            Map<String, Object> data = new HashMap<>(fields);
            data.put("type", type);
            send(type, json(data));
        }

        private void send(String type, String data) throws IOException {
            write(("event: " + type + "\ndata: " + data + "\n\n").getBytes(UTF_8));
        }
    }
}
