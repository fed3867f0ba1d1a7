package dev.freshet.query.http;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The routes under {@code /v1}. */
@Configuration(proxyBeanMethods = false)
@Import({
    ReadingRoutes.class,
    WritingRoutes.class,
    AccessRoutes.class,
    OperationRoutes.class,
    InsightRoutes.class,
    ApiDescription.class
})
public class HttpApi {}
