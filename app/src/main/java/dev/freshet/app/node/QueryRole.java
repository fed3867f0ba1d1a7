package dev.freshet.app.node;

import dev.freshet.app.cluster.KafkaConnection;
import dev.freshet.app.maintenance.Auditor;
import dev.freshet.app.maintenance.MaintenanceRoutes;
import dev.freshet.app.maintenance.Rebuilds;
import dev.freshet.app.settings.Settings;
import dev.freshet.concurrent.Resources;
import dev.freshet.kafka.access.AccessListCollector;
import dev.freshet.kafka.access.AccessLists;
import dev.freshet.models.chat.Chats;
import dev.freshet.query.QueryService;
import dev.freshet.query.QuerySettings;
import dev.freshet.query.operations.Ingestion;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.query.search.Reranking;
import dev.freshet.query.slack.SlackRoutes;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.stream.Stream;

/** Adds the query service, and all that it needs from this process, to a web server. */
record QueryRole(
        KafkaConnection connection,
        Settings settings,
        QueryRuntime runtime,
        Reranking reranking,
        Ingestion ingestion,
        MeterRegistry meters) {
    WebServer.Builder addTo(WebServer.Builder server, Resources resources) {
        AccessLists accessLists = resources.add(new AccessLists(connection.cluster()));
        resources.add(new AccessListCollector(
                connection.cluster(), connection.tables().catalogs(), connection.progress(), accessLists));
        Gauge.builder("freshet.access.lists", accessLists::size)
                .description("Access lists in memory")
                .register(meters);
        Readiness readiness = resources.add(new Readiness(
                connection.tables(), accessLists, connection.progress(), runtime, settings.maxStaleness()));
        resources.add(new PipelineMetrics(connection, readiness, meters));
        QuerySettings query = settings.query();
        settings.models().chat().map(Chats::open).map(resources::add).ifPresent(server::bean);
        query.slack().ifPresent(slack -> server.bean(slack).with(SlackRoutes.class));
        Stream.of(
                        connection,
                        connection.cluster(),
                        connection.tables(),
                        connection.progress(),
                        accessLists,
                        settings.generationSettings(),
                        runtime,
                        ingestion,
                        readiness,
                        reranking,
                        query.search(),
                        query.answers(),
                        query.eval(),
                        query.insights(),
                        query.alerts())
                .forEach(server::bean);
        return server.readiness(readiness::confirmCurrent)
                .with(QueryService.class, MaintenanceRoutes.class, Rebuilds.class, Auditor.class);
    }
}
