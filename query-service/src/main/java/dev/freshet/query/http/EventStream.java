package dev.freshet.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.query.answer.AnswerListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** Sends an answer as server-sent events. The response begins with the first, so an earlier refusal keeps its status. */
record EventStream(HttpServletResponse response, JsonMapper json) implements AnswerListener {
    @Override
    public void text(String piece) {
        send("token", Map.of("text", piece));
    }

    @Override
    public void restart() {
        send("restart", Map.of());
    }

    /** The data is JSON on one line, so no text can end an event or begin another. */
    void send(String name, Object data) {
        try {
            if (!response.isCommitted()) {
                response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE + ";charset=UTF-8");
                // Otherwise nginx holds the events back until the last.
                response.setHeader("X-Accel-Buffering", "no");
            }
            response.getOutputStream()
                    .write(("event: " + name + "\ndata: " + json.writeValueAsString(data) + "\n\n").getBytes(UTF_8));
            response.flushBuffer();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
