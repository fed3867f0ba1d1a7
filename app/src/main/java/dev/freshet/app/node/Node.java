package dev.freshet.app.node;

import dev.freshet.app.maintenance.Janitor;
import dev.freshet.app.settings.Settings;
import dev.freshet.backbone.cluster.Cluster;
import dev.freshet.backbone.concurrent.Resources;
import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.progress.Pacer;
import dev.freshet.backbone.stream.StreamStage;
import dev.freshet.backbone.table.Tables;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.extract.ExtractionSettings;
import dev.freshet.connectors.extract.FileExtractor;
import dev.freshet.connectors.push.Pushes;
import dev.freshet.connectors.sync.SourceDefinition;
import dev.freshet.connectors.sync.SourceSupervisor;
import dev.freshet.query.Intake;
import dev.freshet.query.Surroundings;
import dev.freshet.query.access.Tokens;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** A running process with some or all of the roles. */
public final class Node implements AutoCloseable {
    private final Resources resources = new Resources();
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Launch launch;
    private final DataFolder data;
    private final Backbone backbone;
    private final String adminToken;
    private final WebServer web;

    /** Takes over the data folder. If it cannot start, it throws having closed all that it opened. */
    public Node(Launch launch, DataFolder data) {
        this.launch = launch;
        this.data = resources.add(data);
        try {
            Extractor extractor = resources.add(new FileExtractor(ExtractionSettings.read(launch.configuration())));
            Settings settings = Settings.read(launch.configuration(), launch.environment(), data.root(), extractor);
            check(settings);
            adminToken = settings.adminToken().orElseGet(data::adminToken);
            backbone = Backbone.connect(settings, data, resources);
            web = resources.add(startRoles(settings, extractor));
            if (has(Role.QUERY)) {
                data.announce(web.url());
            }
        } catch (RuntimeException | Error e) {
            resources.close();
            throw e;
        }
    }

    private void check(Settings settings) {
        launch.configuration().rejectUnknownKeys();
        if (settings.cluster().isEmbedded() && !launch.ownBroker()) {
            throw new ConfigException(
                    "'kafka.bootstrap-servers' is required to run roles apart. For one machine, use: freshet up");
        }
        FolderArguments.checkExist(launch.folders(), data.root());
        WebServer.checkFree(launch.address());
    }

    private WebServer startRoles(Settings settings, Extractor extractor) {
        Cluster cluster = backbone.cluster();
        Tables tables = backbone.tables();
        if (Indexes.isLocal(tables.catalogs().serving()) && has(Role.SINK) != has(Role.QUERY)) {
            throw new ConfigException(
                    "The embedded Lucene index lives in one process: run 'sink' and 'query' together, or use Milvus");
        }
        Pacer pacer = Pacer.ofDocuments(cluster, tables.catalogs(), backbone.progress());
        List<SourceDefinition> sources = FolderArguments.add(
                launch.folders(), settings.sources(), tables.sources().rows().values(), data.root(), extractor);

        Indexes indexes = resources.add(new Indexes(settings.recipe(), cluster.topics(), data.folder("index")));
        Models models = resources.add(new Models(settings.recipe()));
        StreamStage.Host host = new StreamStage.Host(data.instanceId(), data.folder("state"), settings.threads());
        Stages stages = resources.add(new Stages(
                launch.roles(), backbone, new StageFactory(backbone, host, indexes, models, meters), indexes));
        if (has(Role.SINK)) {
            resources.add(new Janitor(backbone, indexes::drop, stages::isRunning));
            resources.add(new Sweeper(cluster, tables.catalogs()));
        }
        Optional<SourceSupervisor> supervisor = has(Role.CONNECTORS)
                ? Optional.of(resources.add(new SourceSupervisor(cluster, tables, pacer, sources, data.instanceId())))
                : Optional.empty();

        WebServer.Builder server = new WebServer.Builder(launch.address(), meters)
                .bean(new Tokens(tables.tokens(), adminToken))
                .bean(settings.query().signIn());
        if (!has(Role.QUERY)) {
            return server.readiness(stages::confirmRunning).start();
        }
        Surroundings surroundings =
                new ProcessSurroundings(backbone, settings.recipe(), sources, supervisor, stages, indexes, models);
        Intake intake = new ConnectorsIntake(
                new Pushes(cluster, tables, pacer, extractor, data.folder("tmp")), sources, cluster);
        return new QueryRole(backbone, settings, surroundings, intake, meters)
                .addTo(server, resources)
                .start();
    }

    private boolean has(Role role) {
        return launch.roles().contains(role);
    }

    public URI url() {
        return web.url();
    }

    public String adminToken() {
        return adminToken;
    }

    public Backbone backbone() {
        return backbone;
    }

    /** One of the query service's parts. */
    public <T> T part(Class<T> type) {
        return web.bean(type);
    }

    @Override
    public void close() {
        resources.close();
    }
}
