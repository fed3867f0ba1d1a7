package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.LoopbackServer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tools.jackson.databind.JsonNode;

/** A webhook on loopback that keeps the JSON that it is sent. */
final class Inbox implements AutoCloseable {
    private final LoopbackServer server = new LoopbackServer();
    private final List<JsonNode> received = new CopyOnWriteArrayList<>();

    Inbox() {
        server.answer(exchange -> {
            received.add(Client.JSON.readTree(exchange.getRequestBody()));
            LoopbackServer.reply(exchange, 200, new byte[0]);
        });
    }

    String url() {
        return server.url("/hook").toString();
    }

    List<JsonNode> of(String kind) {
        return received.stream()
                .filter(message -> message.path("kind").asString().equals(kind))
                .toList();
    }

    void awaitText(String kind, String text) {
        Client.eventually()
                .untilAsserted(() -> assertThat(of(kind))
                        .anySatisfy(message ->
                                assertThat(message.path("text").asString()).contains(text)));
    }

    @Override
    public void close() {
        server.close();
    }
}
