package dev.freshet.query.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.backbone.json.Fields;
import dev.freshet.index.Scope;
import dev.freshet.query.Refusal;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.answer.Answerer;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.ParentSections;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.search.Retriever;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** Search, ask, and read a document. */
@RestController
@RequestMapping("/v1")
final class ReadingRoutes {
    private final Permissions permissions;
    private final Retriever retriever;
    private final Answerer answerer;
    private final Documents documents;
    private final JsonMapper json;

    ReadingRoutes(
            Permissions permissions, Retriever retriever, Answerer answerer, Documents documents, JsonMapper json) {
        this.permissions = permissions;
        this.retriever = retriever;
        this.answerer = answerer;
        this.documents = documents;
        this.json = json;
    }

    @PostMapping("/search")
    Views.Results search(HttpServletRequest request) throws IOException {
        Call call = new Call(request);
        Fields body = call.json();
        Scope scope = scopeOf(call);
        boolean withParents = body.flag("parents").orElse(false);
        Retrieval found = retriever.search(Requests.query(body, scope));
        return Views.Results.of(found, withParents ? ParentSections.of(found.passages(), documents, scope) : Map.of());
    }

    @PostMapping("/ask")
    void ask(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Call call = new Call(request);
        Views.Reply reply = Views.Reply.of(answerer.answer(Requests.question(call.json(), scopeOf(call))));
        if (call.hasHeader(HttpHeaders.ACCEPT, MediaType.TEXT_EVENT_STREAM_VALUE)) {
            response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE + ";charset=UTF-8");
            sendEvent(response, "token", Map.of("text", reply.answer()));
            sendEvent(response, "done", reply);
        } else {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.getOutputStream().write(json.writeValueAsBytes(reply));
        }
    }

    @GetMapping("/documents")
    Views.WholeDocument document(HttpServletRequest request) {
        Call call = new Call(request);
        return documents
                .read(call.document(), scopeOf(call))
                .map(Views.WholeDocument::of)
                .orElseThrow(() ->
                        new Refusal(Refusal.Reason.NOT_FOUND, "There is no such document, or you may not read it"));
    }

    private Scope scopeOf(Call call) {
        return permissions.scopeOf(call.caller(), call.workspace());
    }

    /** The data is JSON on one line, so no text can end an event or begin another. */
    private void sendEvent(HttpServletResponse response, String name, Object data) throws IOException {
        response.getOutputStream()
                .write(("event: " + name + "\ndata: " + json.writeValueAsString(data) + "\n\n").getBytes(UTF_8));
        response.flushBuffer();
    }
}
