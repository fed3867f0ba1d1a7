package dev.freshet.models.chat;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;

/** The server's side of one streamed reply, in a provider's format. */
abstract class ChatWire {
    private final HttpExchange exchange;

    ChatWire(HttpExchange exchange, String contentType) throws IOException {
        this.exchange = exchange;
        exchange.getResponseHeaders().set("Content-Type", contentType);
        exchange.sendResponseHeaders(200, 0);
    }

    abstract void token(String text) throws IOException;

    /** A whole event that carries no text. */
    abstract void filler(String padding) throws IOException;

    abstract void overloaded(String message) throws IOException;

    /** A token's event with something else in the place of its JSON. */
    abstract void malformed(String payload) throws IOException;

    abstract void end(boolean truncated, int inputTokens, int outputTokens) throws IOException;

    final void write(byte[] bytes) throws IOException {
        exchange.getResponseBody().write(bytes);
        exchange.getResponseBody().flush();
    }
}
