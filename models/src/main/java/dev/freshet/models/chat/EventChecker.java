package dev.freshet.models.chat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.freshet.models.remote.CallFailure;
import dev.langchain4j.http.client.sse.ServerSentEvent;
import dev.langchain4j.http.client.sse.ServerSentEventContext;
import dev.langchain4j.http.client.sse.ServerSentEventListener;

/**
 * Stands before LangChain4j's listener, which takes a cut stream for a whole one, overlooks OpenAI's error events, and
 * lets the text of a malformed event reach the log.
 */
final class EventChecker implements ServerSentEventListener {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ServerSentEventListener model;
    private final PendingReply reply;
    private boolean started;
    /** Some servers give a finish reason, but never say [DONE]. */
    private boolean finished;

    EventChecker(ServerSentEventListener model, PendingReply reply) {
        this.model = model;
        this.reply = reply;
    }

    @Override
    public void onEvent(ServerSentEvent event, ServerSentEventContext context) {
        started = true;
        try {
            if (event.data().equals("[DONE]")) {
                finished = true;
                onClose();
                return;
            }
            JsonNode data = JSON.readTree(event.data());
            if ("error".equals(event.event()) || data.hasNonNull("error")) {
                reply.fail(ChatErrors.errorEvent(event.data()));
                return;
            }
            finished |= !data.at("/choices/0/finish_reason").asText("").isEmpty();
            model.onEvent(event, context);
        } catch (JsonProcessingException | RuntimeException e) {
            reply.fail(ChatErrors.FORMAT);
        }
    }

    @Override
    public void onError(Throwable failure) {
        reply.fail(failure instanceof CallFailure ? String.valueOf(failure.getMessage()) : ChatErrors.CUT);
    }

    /** The failure counts only if the model has not ended the reply first. */
    @Override
    public void onClose() {
        if (finished) {
            model.onClose();
        }
        reply.fail(started ? ChatErrors.CUT : ChatErrors.NO_EVENTS);
    }
}
