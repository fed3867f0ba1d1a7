package dev.freshet.query.http;

import dev.freshet.backbone.cluster.Cluster;
import dev.freshet.backbone.progress.Progress;
import dev.freshet.backbone.table.Tables;
import dev.freshet.query.Desk;
import dev.freshet.query.Intake;
import dev.freshet.query.QuerySettings;
import dev.freshet.query.Surroundings;
import dev.freshet.query.access.Groups;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.alerts.Alerts;
import dev.freshet.query.alerts.Watchdog;
import dev.freshet.query.answer.Answerer;
import dev.freshet.query.browse.Facets;
import dev.freshet.query.eval.Judge;
import dev.freshet.query.eval.QualityWatch;
import dev.freshet.query.gate.Gate;
import dev.freshet.query.insights.InsightReport;
import dev.freshet.query.insights.SearchLog;
import dev.freshet.query.insights.Votes;
import dev.freshet.query.mcp.McpRoutes;
import dev.freshet.query.operations.FailureList;
import dev.freshet.query.operations.Flow;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.operations.StatusReport;
import dev.freshet.query.operations.TopicBrowser;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Retriever;
import dev.freshet.query.signin.SessionRoutes;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The query service's beans. It needs the backbone's beans, the parts of {@link QuerySettings}, a {@link Gate}, an {@link Intake} and {@link Surroundings}. */
@Configuration(proxyBeanMethods = false)
@Import({
    ReadingRoutes.class,
    WritingRoutes.class,
    AccessRoutes.class,
    OperationRoutes.class,
    InsightRoutes.class,
    SessionRoutes.class,
    McpRoutes.class,
    ApiDescription.class,
    Desk.class,
    Retriever.class,
    Documents.class,
    Answerer.class,
    Facets.class,
    SearchLog.class,
    Votes.class,
    InsightReport.class,
    Alerts.class,
    Watchdog.class,
    Judge.class,
    QualityWatch.class,
    FailureList.class,
    StatusReport.class,
    Flow.class
})
public class QueryService {
    @Bean
    Permissions permissions(Tables tables) {
        return new Permissions(tables.accessLists(), tables.groups());
    }

    @Bean
    Groups groups(Tables tables) {
        return new Groups(tables.groups());
    }

    @Bean
    Sources sources(Cluster cluster, Tables tables, Progress progress, Surroundings surroundings) {
        return new Sources(cluster, tables.sources(), progress, surroundings);
    }

    @Bean
    TopicBrowser topicBrowser(Cluster cluster, Tables tables) {
        return new TopicBrowser(cluster, tables.catalogs());
    }
}
