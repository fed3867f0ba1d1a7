package dev.freshet.app.compatibility;

import com.sun.net.httpserver.HttpExchange;
import dev.freshet.app.Client;
import dev.freshet.connectors.LoopbackServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the recorded plug-ins read: notes on loopback, one a page. It remembers what was asked of it. */
final class NotesService implements AutoCloseable {
    static final String WEBHOOK_SECRET = "secret-of-the-webhook";
    private static final String TOKEN = "token-of-the-notes";

    private record Note(String id, int revision, String reader, String text) {
        Map<String, ?> listed() {
            return Map.of("id", id, "revision", revision, "reader", reader);
        }
    }

    private final LoopbackServer server = new LoopbackServer();
    private final NavigableMap<String, Note> notes = new TreeMap<>();
    private final List<String> downloads = new ArrayList<>();
    private final List<String> checkpoints = new ArrayList<>();
    private List<String> crew = List.of();
    private int clock;

    NotesService() {
        server.answer(this::serve);
    }

    Map<String, ?> settings() {
        return Map.of(
                "type", "notes", "url", server.url("").toString(), "token", TOKEN, "webhook-secret", WEBHOOK_SECRET);
    }

    /** @param reader an e-mail address, the team {@code crew}, or nothing for everyone */
    synchronized void put(String id, String reader, String text) {
        notes.put(id, new Note(id, ++clock, reader, text));
    }

    synchronized void remove(String id) {
        clock++;
        notes.remove(id);
    }

    synchronized void crew(String... members) {
        crew = List.of(members);
    }

    /** Counts the changes. The plug-in keeps it in its checkpoint. */
    synchronized String clock() {
        return String.valueOf(clock);
    }

    /** The ids of the notes whose text was asked for. */
    synchronized List<String> downloads() {
        return List.copyOf(downloads);
    }

    /** The clock that the plug-in had from its checkpoint, at each request for a page. */
    synchronized List<String> checkpoints() {
        return List.copyOf(checkpoints);
    }

    private synchronized void serve(HttpExchange exchange) throws IOException {
        if (!("Bearer " + TOKEN).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            LoopbackServer.reply(exchange, 401, new byte[0]);
            return;
        }
        Object body = answer(exchange);
        LoopbackServer.reply(exchange, body == null ? 404 : 200, Client.JSON.writeValueAsBytes(body));
    }

    private Object answer(HttpExchange exchange) {
        String path = exchange.getRequestURI().getPath();
        Note note = notes.get(path.substring(path.lastIndexOf('/') + 1));
        if (note != null && path.startsWith("/texts/")) {
            downloads.add(note.id());
            return Map.of("text", note.text());
        }
        return switch (path) {
            case "/me" -> Map.of("name", "robot");
            case "/teams/crew" ->
                crew.stream().map(email -> Map.of("email", email)).toList();
            case "/notes" -> page(exchange);
            default -> note == null ? null : note.listed();
        };
    }

    private Object page(HttpExchange exchange) {
        checkpoints.add(exchange.getRequestHeaders().getFirst("X-Seen"));
        String id = notes.higherKey(exchange.getRequestURI().getQuery().replace("after=", ""));
        return id == null
                ? Map.of("clock", clock, "notes", List.of())
                : Map.of("clock", clock, "notes", List.of(notes.get(id).listed()), "next", id);
    }

    @Override
    public void close() {
        server.close();
    }
}
