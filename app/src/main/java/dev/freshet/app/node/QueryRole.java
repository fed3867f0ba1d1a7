package dev.freshet.app.node;

import dev.freshet.app.maintenance.Auditor;
import dev.freshet.app.maintenance.MaintenanceRoutes;
import dev.freshet.app.maintenance.Rebuilds;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.concurrent.Resources;
import dev.freshet.models.chat.Chats;
import dev.freshet.models.rerank.Rerankers;
import dev.freshet.query.Intake;
import dev.freshet.query.QuerySettings;
import dev.freshet.query.Surroundings;
import dev.freshet.query.gate.Gate;
import dev.freshet.query.http.QueryService;
import dev.freshet.query.search.Reranking;
import dev.freshet.query.slack.SlackRoutes;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.stream.Stream;

/** Adds the query service, and all that it needs from this process, to a web server. */
record QueryRole(Backbone backbone, Settings settings, Surroundings surroundings, Intake intake, MeterRegistry meters) {
    WebServer.Builder addTo(WebServer.Builder server, Resources resources) {
        Gate gate =
                resources.add(new Gate(backbone.tables(), backbone.progress(), surroundings, settings.maxStaleness()));
        resources.add(new PipelineMetrics(backbone, gate, meters));
        QuerySettings query = settings.query();
        Reranking reranking = settings.models()
                .rerank()
                .map(spec -> new Reranking(resources.add(Rerankers.open(spec)), spec.candidates()))
                .orElse(Reranking.NONE);
        settings.models().chat().map(Chats::open).map(resources::add).ifPresent(server::bean);
        query.slack().ifPresent(slack -> server.bean(slack).with(SlackRoutes.class));
        Stream.of(
                        backbone,
                        backbone.cluster(),
                        backbone.tables(),
                        backbone.progress(),
                        settings.recipe(),
                        surroundings,
                        intake,
                        gate,
                        reranking,
                        query.search(),
                        query.answers(),
                        query.eval(),
                        query.insights(),
                        query.alerts())
                .forEach(server::bean);
        return server.readiness(gate::confirmCurrent)
                .with(QueryService.class, MaintenanceRoutes.class, Rebuilds.class, Auditor.class);
    }
}
