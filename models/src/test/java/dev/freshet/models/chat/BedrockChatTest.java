package dev.freshet.models.chat;

import static dev.freshet.models.LoopbackServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.models.aws.AwsAccess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import software.amazon.eventstream.HeaderValue;
import software.amazon.eventstream.Message;

class BedrockChatTest extends ChatContract {
    @Override
    String provider() {
        return Chats.BEDROCK;
    }

    @Override
    ChatWire wire(HttpExchange exchange) throws IOException {
        return new Wire(exchange);
    }

    @Override
    ChatSpec spec(String url, Duration timeout, Duration tokenTimeout) {
        AwsAccess keys = new AwsAccess("AKIDEXAMPLE", KEY, null, null, false);
        return new ChatSpec(provider(), url, "small:1", null, null, "eu-west-1", keys, 77, 0.25, timeout, tokenTimeout);
    }

    @Test
    void shouldSignForTheRegion() {
        stream(ChatContract::sayOk);

        chat().complete(MESSAGES, tokens::add);

        assertThat(server.lastRequest().uri().getRawPath()).isEqualTo("/model/small%3A1/converse-stream");
        assertThat(server.lastRequest().header("Authorization"))
                .matches("AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE/\\d{8}/eu-west-1/bedrock/aws4_request, .*");
    }

    private static final class Wire extends ChatWire {
        Wire(HttpExchange exchange) throws IOException {
            super(exchange, "application/vnd.amazon.eventstream");
            event("messageStart", Map.of("role", "assistant"));
        }

        @Override
        void token(String text) throws IOException {
            event("contentBlockDelta", Map.of("contentBlockIndex", 0, "delta", Map.of("text", text)));
        }

        @Override
        void filler(String padding) throws IOException {
            event("contentBlockStop", Map.of("contentBlockIndex", 0, "p", padding));
        }

        @Override
        void overloaded(String message) throws IOException {
            send("exception", "serviceUnavailableException", json(Map.of("message", message)));
        }

        @Override
        void malformed(String payload) throws IOException {
            send("event", "contentBlockDelta", payload);
        }

        @Override
        void end(boolean truncated, int inputTokens, int outputTokens) throws IOException {
            filler("");
            event("messageStop", Map.of("stopReason", truncated ? "max_tokens" : "end_turn"));
            event(
                    "metadata",
                    Map.of(
                            "usage", Map.of("inputTokens", inputTokens, "outputTokens", outputTokens),
                            "metrics", Map.of("latencyMs", 5)));
        }

        private void event(String type, Map<String, ?> payload) throws IOException {
            send("event", type, json(payload));
        }

        private void send(String kind, String type, String payload) throws IOException {
            Map<String, HeaderValue> headers = Map.of(
                    ":message-type",
                    HeaderValue.fromString(kind),
                    ":" + kind + "-type",
                    HeaderValue.fromString(type),
                    ":content-type",
                    HeaderValue.fromString("application/json"));
            ByteArrayOutputStream frame = new ByteArrayOutputStream();
            new Message(headers, payload.getBytes(UTF_8)).encode(frame);
            write(frame.toByteArray());
        }
    }
}
