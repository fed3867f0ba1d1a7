package dev.freshet.models.chat;

import static dev.freshet.models.LoopbackServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.models.LoopbackServer;
import dev.freshet.models.aws.AwsAccess;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OpenAiChatTest extends ChatContract {
    @Override
    String provider() {
        return Chats.OPENAI;
    }

    @Override
    ChatWire wire(HttpExchange exchange) throws IOException {
        return new OpenAiWire(exchange);
    }

    @Test
    void shouldSendAKeyAndATemperatureOnlyIfSet() throws IOException {
        stream(ChatContract::sayOk);

        chat().complete(MESSAGES, tokens::add);
        assertThat(server.lastRequest().header("Authorization")).isEqualTo("Bearer " + KEY);

        open(keyless(server.url() + "/v1/", "small")).complete(MESSAGES, tokens::add);
        assertThat(server.lastRequest().uri()).hasPath("/v1/chat/completions");
        assertThat(server.lastRequest().header("Authorization")).isNull();
        assertThat(server.lastRequest().json().has("temperature")).isFalse();
    }

    @Test
    void shouldSpeakToAzureInItsOwnWay() {
        stream(ChatContract::sayOk);
        String url = server.url() + "/openai/deployments/small";

        open(new ChatSpec(provider(), url, "small", KEY, "2024-10-21", null, AwsAccess.AMBIENT, 9, null, LONG, LONG))
                .complete(MESSAGES, tokens::add);

        assertThat(server.lastRequest().uri())
                .hasPath("/openai/deployments/small/chat/completions")
                .hasQuery("api-version=2024-10-21");
        assertThat(server.lastRequest().header("api-key")).isEqualTo(KEY);
        assertThat(server.lastRequest().header("Authorization")).isNull();
    }

    @Test
    void shouldLearnOnceWhichParametersAServerRefuses() throws IOException {
        server.serve((request, exchange) -> {
            Optional<String> refused = Stream.of("temperature", "max_tokens", "stream_options")
                    .filter(request.json()::has)
                    .findFirst();
            if (refused.isPresent()) {
                LoopbackServer.send(exchange, 400, json(Map.of("error", "Unsupported parameter: " + refused.get())));
            } else {
                sayOk(wire(exchange));
            }
        });
        Chat chat = chat();

        chat.complete(MESSAGES, tokens::add);
        chat.complete(MESSAGES, tokens::add);

        assertThat(tokens).containsExactly("OK", "OK");
        assertThat(server.requests()).hasSize(5);
        assertThat(server.lastRequest().json().path("max_completion_tokens").asInt())
                .isEqualTo(77);
    }

    @Test
    void shouldLearnNothingFromARefusalThatAskingAgainDoesNotCure() throws IOException {
        Chat chat = chat();
        server.answer(400, json(Map.of("error", "Cannot answer: what is an unsupported temperature?")));
        assertFails(chat, "answered 400");

        stream(ChatContract::sayOk);
        chat.complete(MESSAGES, tokens::add);

        assertThat(server.lastRequest().json().has("temperature")).isTrue();
    }

    @Test
    void shouldAcceptEitherEndMarkerAloneAndCountNothingWithoutUsage() {
        for (boolean done : new boolean[] {true, false}) {
            server.serve((request, exchange) -> {
                OpenAiWire wire = new OpenAiWire(exchange);
                wire.token("OK");
                if (done) {
                    wire.data("[DONE]");
                } else {
                    wire.finish("stop");
                }
            });

            assertThat(chat().complete(MESSAGES, tokens::add)).isEqualTo(new Chat.Reply("OK", 0, 0, false));
        }
    }

    @Test
    void shouldFailAReplyThatAContentFilterStopped() {
        server.serve((request, exchange) -> {
            OpenAiWire wire = new OpenAiWire(exchange);
            wire.token("On");
            wire.finish("content_filter");
        });

        assertFails(chat(), "content filter");
    }

    @Test
    void shouldWorkWithTheServerThatOtherModulesTestAgainst() {
        try (FakeChatServer fake = new FakeChatServer()) {
            Chat chat = open(keyless(fake.baseUrl(), "fake"));
            fake.failWith(500);
            assertFails(chat, "answered 500");

            fake.replyWith(prompt -> "ab💶 " + prompt.lines().count());
            assertThat(chat.complete(MESSAGES, tokens::add)).isEqualTo(new Chat.Reply("ab💶 4", 14, 2, false));

            fake.cutAfter(1);
            assertFails(chat, "broke off");
            assertThat(tokens).containsExactly("ab💶", " 4", "ab💶");
            assertThat(fake.prompts()).hasSize(3).containsOnly("Be brief.\nHello\nWelcome\nWhen is payroll?");
        }
    }

    private ChatSpec keyless(String url, String model) {
        return new ChatSpec(
                provider(), url, model, null, null, null, AwsAccess.AMBIENT, ChatSpec.MAX_TOKENS, null, LONG, LONG);
    }
}
