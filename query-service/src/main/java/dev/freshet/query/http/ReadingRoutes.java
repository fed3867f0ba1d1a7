package dev.freshet.query.http;

import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.answer.AnswerListener;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.answer.Question;
import dev.freshet.query.browse.Facets;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.ParentSections;
import dev.freshet.query.search.Retrieval;
import dev.freshet.query.web.ApiRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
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
record ReadingRoutes(
        Permissions permissions, QueryDispatcher dispatcher, Documents documents, Facets facets, JsonMapper json) {

    @PostMapping("/search")
    Views.Results search(HttpServletRequest request) throws IOException {
        ApiRequest call = new ApiRequest(request);
        Fields body = call.json();
        ReadScope scope = call.scope(permissions);
        boolean withParents = body.flag("parents").orElse(false);
        boolean explain = body.flag("explain").orElse(false);
        Retrieval found = dispatcher.search(Requests.query(body, scope, call.caller()), visitOf(call, body));
        ParentSections sections = new ParentSections(documents, scope);
        List<Views.Result> results = found.passages().stream()
                .map(passage -> Views.Result.of(
                        passage,
                        withParents
                                ? sections.around(passage.chunk(), ParentSections.MAX_CHARS, any -> true)
                                        .text()
                                : null,
                        explain))
                .toList();
        return new Views.Results(results, found.inferred(), found.corrected(), found.matched(), found.warnings());
    }

    @PostMapping("/ask")
    void ask(HttpServletRequest request, HttpServletResponse response) throws IOException {
        ApiRequest call = new ApiRequest(request);
        Fields body = call.json();
        Question question = Requests.question(body, call.scope(permissions), call.caller());
        boolean explain = body.flag("explain").orElse(false);
        if (call.hasHeader(HttpHeaders.ACCEPT, MediaType.TEXT_EVENT_STREAM_VALUE)) {
            EventStream events = new EventStream(response, json);
            events.send("done", Views.Reply.of(dispatcher.ask(question, visitOf(call, body), events), explain));
        } else {
            Views.Reply reply =
                    Views.Reply.of(dispatcher.ask(question, visitOf(call, body), AnswerListener.NONE), explain);
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.getOutputStream().write(json.writeValueAsBytes(reply));
        }
    }

    @GetMapping("/documents")
    Views.WholeDocument document(HttpServletRequest request) {
        ApiRequest call = new ApiRequest(request);
        return Views.WholeDocument.of(documents.require(call.document(), call.scope(permissions)));
    }

    @GetMapping("/filters")
    Facets.All filters(HttpServletRequest request) {
        return facets.of(new ApiRequest(request).scope(permissions));
    }

    private static QueryDispatcher.Visit visitOf(ApiRequest call, Fields body) {
        return new QueryDispatcher.Visit(
                "http", call.workspaceOrAll(), body.flag("log").orElse(true));
    }
}
