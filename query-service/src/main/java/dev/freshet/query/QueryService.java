package dev.freshet.query;

import dev.freshet.kafka.access.AccessLists;
import dev.freshet.kafka.cluster.Cluster;
import dev.freshet.kafka.progress.Progress;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.access.Groups;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.alerts.Alerts;
import dev.freshet.query.alerts.Watchdog;
import dev.freshet.query.answer.Answerer;
import dev.freshet.query.answer.QueryDispatcher;
import dev.freshet.query.browse.Facets;
import dev.freshet.query.eval.Judge;
import dev.freshet.query.eval.QualityWatch;
import dev.freshet.query.http.HttpApi;
import dev.freshet.query.insights.InsightReport;
import dev.freshet.query.insights.SearchLog;
import dev.freshet.query.insights.Votes;
import dev.freshet.query.mcp.McpRoutes;
import dev.freshet.query.operations.FailureList;
import dev.freshet.query.operations.Flow;
import dev.freshet.query.operations.Ingestion;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.operations.StatusReport;
import dev.freshet.query.operations.TopicBrowser;
import dev.freshet.query.runtime.QueryRuntime;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Retriever;
import dev.freshet.query.signin.SessionRoutes;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The query service's beans. It needs the Kafka connection's beans,
 *, the parts of {@link QuerySettings}, a {@link Readiness}, an {@link Ingestion} and {@link QueryRuntime}. */
@Configuration(proxyBeanMethods = false)
@Import({
    HttpApi.class,
    SessionRoutes.class,
    McpRoutes.class,
    QueryDispatcher.class,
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
    Permissions permissions(AccessLists accessLists, Tables tables) {
        return new Permissions(accessLists, tables.groups());
    }

    @Bean
    Groups groups(Tables tables) {
        return new Groups(tables.groups());
    }

    @Bean
    Sources sources(Cluster cluster, Tables tables, Progress progress, QueryRuntime runtime) {
        return new Sources(cluster, tables.sources(), progress, runtime);
    }

    @Bean
    TopicBrowser topicBrowser(Cluster cluster, Tables tables) {
        return new TopicBrowser(cluster, tables.catalogs());
    }
}
