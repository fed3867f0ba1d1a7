package dev.freshet.app.node;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.signin.Security;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.StandardEnvironment;

/** The Spring Boot application on a process's port: health and metrics for every role, and the API for one. */
final class WebServer implements AutoCloseable {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import(Security.class)
    static class Application {}

    private final ConfigurableApplicationContext context;
    private final URI url;

    private WebServer(ConfigurableApplicationContext context, InetAddress host) {
        this.context = context;
        int port = requireNonNull(((WebServerApplicationContext) context).getWebServer())
                .getPort();
        String name = host.isAnyLocalAddress() ? "127.0.0.1" : host.getHostAddress();
        this.url = URI.create("http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + port);
    }

    /** Asked before anything slow is started, so that the answer comes at once. */
    static void checkFree(InetSocketAddress address) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address);
        } catch (IOException e) {
            throw new ConfigException("Cannot listen on port %d of %s: %s. Choose another with --port"
                    .formatted(address.getPort(), address.getHostString(), e.getMessage()));
        }
    }

    URI url() {
        return url;
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }

    static final class Builder {
        private final InetSocketAddress address;
        private final Map<String, Object> beans = new LinkedHashMap<>();
        private final List<Class<?>> sources = new ArrayList<>(List.of(Application.class));

        Builder(InetSocketAddress address, PrometheusMeterRegistry meters) {
            this.address = address;
            bean(meters).bean(meters.getPrometheusRegistry());
        }

        /** Spring uses it, and leaves its closing to its owner. */
        Builder bean(Object bean) {
            beans.put(bean.getClass().getName(), bean);
            return this;
        }

        Builder with(Class<?>... components) {
            sources.addAll(List.of(components));
            return this;
        }

        /** @param check returns normally when the process is ready */
        Builder readiness(Runnable check) {
            HealthIndicator indicator = () -> {
                try {
                    check.run();
                    return Health.up().build();
                } catch (Refusal | KafkaException e) {
                    return Health.outOfService()
                            .withDetail("reason", String.valueOf(e.getMessage()))
                            .build();
                }
            };
            beans.put("pipeline", indicator);
            return this;
        }

        WebServer start() {
            System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
            SpringApplication application = new SpringApplication(sources.toArray(Class<?>[]::new));
            application.setRegisterShutdownHook(false);
            // Variables meant for some other Spring program must not open routes or move the port.
            StandardEnvironment environment = new StandardEnvironment();
            environment.getPropertySources().remove(StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME);
            application.setEnvironment(environment);
            application.addInitializers(
                    (GenericApplicationContext context) -> beans.forEach(context.getBeanFactory()::registerSingleton));
            return new WebServer(
                    application.run(
                            "--spring.config.location=classpath:/freshet-spring.properties",
                            "--server.address=" + address.getAddress().getHostAddress(),
                            "--server.port=" + address.getPort()),
                    address.getAddress());
        }
    }
}
