package dev.freshet.query.http;

import dev.freshet.index.ReadScope;
import dev.freshet.json.Fields;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.eval.Judge;
import dev.freshet.query.insights.InsightReport;
import dev.freshet.query.insights.Insights;
import dev.freshet.query.insights.SearchLog;
import dev.freshet.query.insights.Votes;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Query;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.DocumentKey;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.SourceKey;
import dev.freshet.schemas.avro.Click;
import dev.freshet.schemas.avro.Feedback;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Feedback and clicks from anyone, and for admins what is made of them. */
@RestController
@RequestMapping("/v1")
record InsightRoutes(
        Permissions permissions, Documents documents, Votes votes, SearchLog log, InsightReport report, Judge judge) {
    private static final int MAX_DOCUMENTS = 20;
    private static final int MAX_COMMENT_CHARS = 4000;

    /** A document that the person cannot read is left out without a word, as one that does not exist is. */
    @PostMapping("/feedback")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void feedback(HttpServletRequest request) throws IOException {
        ApiRequest call = new ApiRequest(request);
        Fields body = call.json().allowOnly(List.of("question", "helpful", "comment", "suggestedEdit", "documents"));
        ReadScope scope = call.scope(permissions);
        List<Fields> named = body.objects("documents");
        if (named.size() > MAX_DOCUMENTS) {
            throw body.invalid("documents", "has more than " + MAX_DOCUMENTS + " entries");
        }
        votes.cast(new Feedback(
                call.workspaceOrAll(),
                call.caller().user(),
                Limits.cut(body.text("question", Query.MAX_CHARS), SearchLog.TEXT_BYTES),
                body.flag("helpful").orElseThrow(() -> body.invalid("helpful", "is required")),
                remark(body, "comment"),
                remark(body, "suggestedEdit"),
                named.stream()
                        .map(document -> keyOf(document, call))
                        .distinct()
                        .filter(key -> documents.read(key, scope).isPresent())
                        .map(DocumentKey::toString)
                        .toList()));
    }

    @PostMapping("/clicks")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void click(HttpServletRequest request) throws IOException {
        ApiRequest call = new ApiRequest(request);
        Fields body = call.json();
        DocumentKey document = keyOf(body, call);
        call.caller().requireMemberOf(document.source().workspace());
        log.add(new Click(
                document.source().workspace(), Limits.cut(body.required("answerId"), 64), document.toString()));
    }

    @GetMapping("/insights")
    Insights insights(HttpServletRequest request) {
        ApiRequest call = ApiRequest.ofAdmin(request);
        return report.of(call.scope(permissions), call.integer("days", 30, InsightReport.MAX_DAYS));
    }

    @GetMapping("/insights/stale")
    Insights.StaleList stale(HttpServletRequest request) {
        return report.stale(ApiRequest.ofAdmin(request).scope(permissions));
    }

    @PostMapping("/eval/judge")
    Map<String, ?> judge(HttpServletRequest request) throws IOException {
        Fields body = ApiRequest.ofAdmin(request).json();
        return Map.of(
                "correct", judge.judge(body.required("question"), body.required("expected"), body.required("given")));
    }

    private static DocumentKey keyOf(Fields document, ApiRequest call) {
        return new SourceKey(
                        document.string("workspace").orElseGet(call::workspace),
                        document.string("source").orElse(SourceKey.PUSH))
                .document(document.required("id"));
    }

    private static @Nullable String remark(Fields body, String name) {
        String text = body.string(name).orElse("").strip();
        if (text.length() > MAX_COMMENT_CHARS) {
            throw body.invalid(name, "has more than " + MAX_COMMENT_CHARS + " characters");
        }
        return text.isEmpty() ? null : text;
    }
}
