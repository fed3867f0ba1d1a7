package dev.freshet.app.maintenance;

import dev.freshet.json.Fields;
import dev.freshet.query.operations.Records;
import dev.freshet.query.web.ApiRequest;
import dev.freshet.schemas.avro.Catalog;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Rebuild and audit. They are here, not in the query service, because they know every stage. */
@RestController
@RequestMapping("/v1")
public final class MaintenanceRoutes {
    private final Rebuilds rebuilds;
    private final Auditor auditor;

    MaintenanceRoutes(Rebuilds rebuilds, Auditor auditor) {
        this.rebuilds = rebuilds;
        this.auditor = auditor;
    }

    @GetMapping("/rebuild")
    Map<String, ?> generations(HttpServletRequest request) {
        ApiRequest.ofAdmin(request);
        return show(rebuilds.current());
    }

    @PostMapping("/rebuild")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Map<String, ?> rebuild(HttpServletRequest request) throws IOException {
        Fields body = ApiRequest.ofAdmin(request).json().allowOnly(List.of("action", "chunker"));
        Map<String, Supplier<Catalog>> actions = Map.of(
                "trial",
                () -> trial(body.object("chunker")),
                "switch",
                rebuilds::switchAnyway,
                "start",
                rebuilds::start,
                "cancel",
                rebuilds::cancel,
                "rollback",
                rebuilds::rollBack,
                "drop",
                rebuilds::dropPrevious);
        return show(body.choice("action", actions).orElse(rebuilds::start).get());
    }

    private Catalog trial(Fields chunker) {
        return rebuilds.startTrial(
                chunker.required("strategy"),
                chunker.integer("maxTokens", 1, 8192).orElseThrow(() -> chunker.invalid("maxTokens", "is required")));
    }

    @PostMapping("/audit")
    Auditor.Report audit(HttpServletRequest request) throws IOException {
        return auditor.audit(ApiRequest.ofAdmin(request)
                .json()
                .allowOnly(List.of("repair"))
                .flag("repair")
                .orElse(false));
    }

    private static Map<String, ?> show(Catalog catalog) {
        Map<String, @Nullable Object> shown = Records.show(catalog);
        shown.keySet().retainAll(Set.of("serving", "building", "trial", "hold", "previous", "generations"));
        return shown;
    }
}
