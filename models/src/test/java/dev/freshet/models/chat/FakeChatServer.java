package dev.freshet.models.chat;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.freshet.models.LoopbackServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** An OpenAI chat endpoint on loopback, running once made. It counts three characters as a token. */
public final class FakeChatServer implements AutoCloseable {
    private static final Pattern PIECE = Pattern.compile(".{1,3}", Pattern.DOTALL);

    private final LoopbackServer server = new LoopbackServer();
    private final List<String> prompts = new CopyOnWriteArrayList<>();
    private volatile Function<String, String> replies = prompt -> "Hello.";
    private volatile int status = 200;
    private volatile int cutAfter = -1;

    public FakeChatServer() {
        server.serve(this::handle);
    }

    public String baseUrl() {
        return server.url() + "/v1";
    }

    /** The prompt is the text of all messages, joined by line breaks. Also ends {@link #failWith}. */
    public void replyWith(Function<String, String> promptToReply) {
        replies = promptToReply;
        status = 200;
    }

    /** Refuses every call from now on, quoting the prompt as real providers do. 200 ends that. */
    public void failWith(int status) {
        this.status = status;
    }

    /** From now on a reply stops after so many pieces at most, with no end marker. A negative count ends that. */
    public void cutAfter(int pieces) {
        cutAfter = pieces;
    }

    /** Every prompt received, in order: also those of calls that failed. */
    public List<String> prompts() {
        return List.copyOf(prompts);
    }

    private void handle(LoopbackServer.Request request, HttpExchange exchange) throws IOException {
        String prompt = request.json()
                .path("messages")
                .valueStream()
                .map(message -> textOf(message.path("content")))
                .collect(joining("\n"));
        prompts.add(prompt);
        if (status != 200) {
            LoopbackServer.send(exchange, status, LoopbackServer.json(Map.of("error", Map.of("message", prompt))));
            return;
        }
        int cut = cutAfter;
        List<String> pieces = pieces(replies.apply(prompt));
        ChatWire wire = new OpenAiWire(exchange);
        for (String piece : cut < 0 ? pieces : pieces.subList(0, Math.min(cut, pieces.size()))) {
            wire.token(piece);
        }
        if (cut < 0) {
            wire.end(false, pieces(prompt).size(), pieces.size());
        }
    }

    private static String textOf(JsonNode content) {
        return content.isArray() ? String.join("\n", content.findValuesAsText("text")) : content.asText();
    }

    private static List<String> pieces(String text) {
        return PIECE.matcher(text).results().map(MatchResult::group).toList();
    }

    @Override
    public void close() {
        server.close();
    }
}
