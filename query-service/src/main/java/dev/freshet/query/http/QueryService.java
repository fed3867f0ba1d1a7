package dev.freshet.query.http;

import dev.freshet.backbone.cluster.Cluster;
import dev.freshet.backbone.progress.Progress;
import dev.freshet.backbone.table.Tables;
import dev.freshet.query.Intake;
import dev.freshet.query.Surroundings;
import dev.freshet.query.access.Groups;
import dev.freshet.query.access.Permissions;
import dev.freshet.query.answer.Answerer;
import dev.freshet.query.gate.Gate;
import dev.freshet.query.operations.FailureList;
import dev.freshet.query.operations.Sources;
import dev.freshet.query.operations.StatusReport;
import dev.freshet.query.operations.TopicBrowser;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.Retriever;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The query service's beans. It needs the backbone's beans, a {@link Gate}, an {@link Intake} and {@link Surroundings}. */
@Configuration(proxyBeanMethods = false)
@Import({
    ReadingRoutes.class,
    WritingRoutes.class,
    AccessRoutes.class,
    OperationRoutes.class,
    Retriever.class,
    Documents.class,
    Answerer.class,
    FailureList.class,
    StatusReport.class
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
