package dev.freshet.query.http;

import dev.freshet.query.access.Permissions;
import dev.freshet.query.operations.FailureList;
import dev.freshet.query.operations.Flow;
import dev.freshet.query.operations.Ingestion;
import dev.freshet.query.operations.Records;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.operations.Status;
import dev.freshet.query.operations.StatusReport;
import dev.freshet.query.operations.TopicBrowser;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.SourceKey;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Status, sources, failures and topics. */
@RestController
@RequestMapping("/v1")
record OperationRoutes(
        Permissions permissions,
        StatusReport status,
        Sources sources,
        FailureList failures,
        TopicBrowser topics,
        Ingestion ingestion,
        Flow flow) {

    @GetMapping("/status")
    Status status(HttpServletRequest request) {
        ApiRequest call = new ApiRequest(request);
        return status.of(call.scope(permissions), call.caller().admin());
    }

    @GetMapping("/sources")
    Map<String, ?> sources(HttpServletRequest request) {
        return Map.of(
                "sources",
                sources.in(ApiRequest.ofAdmin(request).workspace()).stream()
                        .map(Records::show)
                        .toList());
    }

    @PostMapping("/sources/{name}/sync")
    @ResponseStatus(HttpStatus.ACCEPTED)
    void sync(HttpServletRequest request, @PathVariable String name) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        sources.sync(
                new SourceKey(call.workspace(), name), call.json().flag("full").orElse(false));
    }

    @PostMapping("/sources/{name}/confirm-deletions")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Map<String, ?> confirmDeletions(HttpServletRequest request, @PathVariable String name) {
        return Map.of(
                "deletions",
                sources.confirmDeletions(
                        new SourceKey(ApiRequest.ofAdmin(request).workspace(), name)));
    }

    @PostMapping("/sources/{name}/check")
    Map<String, ?> check(HttpServletRequest request, @PathVariable String name) {
        List<Ingestion.Verdict> checks =
                ingestion.check(new SourceKey(ApiRequest.ofAdmin(request).workspace(), name));
        return Map.of("ok", checks.stream().allMatch(Ingestion.Verdict::ok), "checks", checks);
    }

    @DeleteMapping("/sources/{name}")
    @ResponseStatus(HttpStatus.ACCEPTED)
    void remove(HttpServletRequest request, @PathVariable String name) {
        ApiRequest call = ApiRequest.ofAdmin(request);
        call.allowOnly(List.of("workspace"));
        sources.remove(new SourceKey(call.workspace(), name));
    }

    @GetMapping("/failures")
    Map<String, ?> failures(HttpServletRequest request) {
        ApiRequest call = ApiRequest.ofAdmin(request);
        boolean skipped = call.parameter("skipped").filter("true"::equals).isPresent();
        List<FailureList.Listed> all =
                skipped ? failures.skippedIn(call.scope(permissions)) : failures.in(call.scope(permissions));
        return Map.of(
                "total",
                all.size(),
                "failures",
                all.stream()
                        .limit(call.integer("limit", 100, 10_000))
                        .map(listed -> {
                            Map<String, @Nullable Object> shown = Records.show(listed.failure());
                            shown.put("key", listed.key());
                            return shown;
                        })
                        .toList());
    }

    @PostMapping("/failures/retry")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Map<String, ?> retry(HttpServletRequest request) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        return Map.of(
                "retried",
                failures.retry(
                        call.scope(permissions),
                        call.json().allowOnly(List.of("key")).string("key")));
    }

    @GetMapping("/pipeline")
    Flow.Reading pipeline(HttpServletRequest request) {
        ApiRequest.ofAdmin(request);
        return flow.read();
    }

    @GetMapping("/topics")
    Map<String, ?> topics(HttpServletRequest request) {
        ApiRequest.ofAdmin(request);
        return Map.of("topics", topics.list(), "stages", status.allStages());
    }

    @GetMapping("/topics/{name}/records")
    TopicBrowser.RecordPage tail(HttpServletRequest request, @PathVariable String name) {
        ApiRequest call = ApiRequest.ofAdmin(request);
        List<String> from = call.parameters("from");
        if (!from.stream().allMatch(offset -> offset.matches("\\d{1,18}"))) {
            throw new InvalidInputException("The parameter 'from' must be an offset, once for each partition");
        }
        return topics.tail(
                name,
                call.integer("limit", 10, TopicBrowser.MAX_RECORDS),
                from.stream().map(Long::valueOf).toList());
    }

    @GetMapping("/trace")
    Map<String, ?> trace(HttpServletRequest request) {
        return Map.of("records", topics.trace(ApiRequest.ofAdmin(request).document()));
    }
}
